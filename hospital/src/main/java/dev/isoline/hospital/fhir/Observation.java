package dev.isoline.hospital.fhir;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.isoline.ecg.Quantity;
import dev.isoline.hospital.result.IntervalResult;
import dev.isoline.hospital.result.LoincCode;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * One value of a result.
 *
 * @param resultId the start of the id, which is the same for all values of the result
 * @param resultPosition rises with time, and differs for each result of a patient
 */
public record Observation(
    String resultId, long resultPosition, IntervalResult result, Quantity quantity) {
  static final String LOINC = "http://loinc.org";

  public static Stream<Observation> of(
      String resultId, long resultPosition, IntervalResult result) {
    return Quantity.CODED.stream()
        .filter(quantity -> Double.isFinite(result.value(quantity)))
        .map(quantity -> new Observation(resultId, resultPosition, result, quantity));
  }

  public String id() {
    return resultId + "-" + quantity.name().toLowerCase(Locale.ROOT).replace('_', '.');
  }

  public long position() {
    return resultPosition * 10 + Quantity.CODED.indexOf(quantity);
  }

  List<LoincCode> codes() {
    return LoincCode.of(quantity, result.formula());
  }

  String status() {
    IntervalResult.Signature signature = result.signature();
    if (signature == null) {
      return "preliminary";
    }
    return signature.withdrawn() ? "entered-in-error" : "final";
  }

  public ObjectNode json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("resourceType", "Observation").put("id", id()).put("status", status());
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
    ObjectNode identifier =
        json.putObject("subject")
            .put("type", "Patient")
            .putObject("identifier")
            .put("value", result.whereabouts().patient());
    if (!result.whereabouts().authority().isEmpty()) {
      identifier.putObject("assigner").put("display", result.whereabouts().authority());
    }
    IntervalResult.Signature signature = result.signature();
    if (signature != null) {
      json.put("issued", signature.at().toString());
      json.putArray("performer")
          .addObject()
          .put("type", "Practitioner")
          .put("display", signature.user());
    }
    json.putObject("effectivePeriod")
        .put("start", result.start().toString())
        .put("end", result.end().toString());
    json.putObject("valueQuantity")
        .put("value", Math.round(result.value(quantity)))
        .put("unit", quantity.unit())
        .put("system", "http://unitsofmeasure.org")
        .put("code", quantity.unit());
    if (quantity == Quantity.QTC) {
      String formula = result.formula().name();
      json.putObject("method")
          .put("text", formula.charAt(0) + formula.substring(1).toLowerCase(Locale.ROOT));
    }
    json.putObject("device").putObject("identifier").put("value", result.whereabouts().bed());
    return json;
  }
}
