package dev.isoline.ward.internal.fhir;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isoline.access.Digests;
import dev.isoline.ecg.Quantity;
import dev.isoline.hospital.result.LoincCode;
import dev.isoline.ward.internal.state.Reading;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One measured value of one reading. It is preliminary: no clinician has verified it. */
record Observation(String patient, Reading reading, Quantity quantity) {
  static final String LOINC = "http://loinc.org";

  /** The patient's key, the start, the length and the quantity. */
  static final Pattern ID = Pattern.compile("([0-9a-f]{24})-(-?\\d{1,16})-\\d+-[a-z.]+");

  static Stream<Observation> of(String patient, Reading reading) {
    return Quantity.CODED.stream()
        .filter(quantity -> Float.isFinite(reading.value(quantity)))
        .map(quantity -> new Observation(patient, reading, quantity));
  }

  /** A FHIR id has room for neither the length nor the letters of every patient identifier. */
  static String keyOf(String patient) {
    return Digests.sha256(patient).substring(0, 24);
  }

  String id() {
    return String.join(
        "-",
        keyOf(patient),
        Long.toString(reading.start()),
        Long.toString(reading.end() - reading.start()),
        quantity.name().toLowerCase(Locale.ROOT).replace('_', '.'));
  }

  /** Rises with time, and differs for each Observation of a patient. */
  long position() {
    return reading.start() * 10 + Quantity.CODED.indexOf(quantity);
  }

  List<LoincCode> codes() {
    return LoincCode.of(quantity, reading.formula());
  }

  ObjectNode json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("resourceType", "Observation").put("id", id()).put("status", "preliminary");
    json.putArray("category")
        .addObject()
        .putArray("coding")
        .addObject()
        .put("system", "http://terminology.hl7.org/CodeSystem/observation-category")
        .put("code", quantity == Quantity.HEART_RATE ? "vital-signs" : "procedure");
    ArrayNode codings = json.putObject("code").putArray("coding");
    for (LoincCode code : codes()) {
      codings
          .addObject()
          .put("system", LOINC)
          .put("code", code.loinc())
          .put("display", code.display());
    }
    json.putObject("subject").put("type", "Patient").putObject("identifier").put("value", patient);
    json.putObject("effectivePeriod")
        .put("start", Instant.ofEpochMilli(reading.start()).toString())
        .put("end", Instant.ofEpochMilli(reading.end()).toString());
    json.putObject("valueQuantity")
        .put("value", Math.round(reading.value(quantity)))
        .put("unit", quantity.unit())
        .put("system", "http://unitsofmeasure.org")
        .put("code", quantity.unit());
    if (quantity == Quantity.QTC) {
      String formula = reading.formula().name();
      json.putObject("method")
          .put("text", formula.charAt(0) + formula.substring(1).toLowerCase(Locale.ROOT));
    }
    json.putObject("device").putObject("identifier").put("value", reading.bed());
    return json;
  }
}
