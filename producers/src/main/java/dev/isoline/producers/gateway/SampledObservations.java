package dev.isoline.producers.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.wcm.EcgLeads;
import dev.isoline.producers.gateway.BedChunk.Lead;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the ECG from a FHIR R4 Observation with SampledData, as its value or in its components. The
 * subject is never read, and lead names come from a fixed list, so no free text is passed on.
 */
final class SampledObservations {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][+-]?\\d{1,2})?");

  private final String assumedUnit;
  private final List<Lead> leads = new ArrayList<>();
  private double periodMillis = Double.NaN;

  private SampledObservations(String assumedUnit) {
    this.assumedUnit = assumedUnit;
  }

  /**
   * Whatever is wrong is an {@link IllegalArgumentException} that names it.
   *
   * @param bed when null, the Observation's device names the bed
   * @param unit for an origin that has none
   */
  static BedChunk parse(byte[] body, @Nullable String bed, @Nullable String unit) {
    JsonNode observation = JsonBody.object(body);
    if (!observation.path("resourceType").asText().equals("Observation")) {
      throw new IllegalArgumentException("resourceType must be Observation");
    }
    if (observation.path("status").asText().matches("entered-in-error|cancelled")) {
      throw new IllegalArgumentException("the status says that this Observation is withdrawn");
    }
    if (unit != null && BedChunk.microvoltsIn(unit).isEmpty()) {
      throw new IllegalArgumentException("the parameter unit must be " + BedChunk.UNITS);
    }
    var reader = new SampledObservations(unit == null ? "" : unit);
    reader.read(observation);
    observation.path("component").forEach(reader::read);
    if (reader.leads.isEmpty()) {
      throw new IllegalArgumentException(
          "the Observation has no valueSampledData in " + BedChunk.UNITS);
    }
    String device = idOf(observation.path("device"));
    if (bed == null && device.isEmpty()) {
      throw new IllegalArgumentException(
          "no bed is named: set device.identifier.value, or add ?bed=ID to the address");
    }
    return BedChunk.of(
        bed == null ? device : bed,
        bed == null ? "" : device,
        startMicros(observation),
        1000 / reader.periodMillis,
        reader.leads);
  }

  private void read(JsonNode holder) {
    JsonNode sampled = holder.path("valueSampledData");
    if (sampled.isMissingNode()) {
      return;
    }
    Optional<Double> unit = microvoltsPerUnit(sampled.path("origin"));
    if (unit.isEmpty()) {
      return; // pressure, pleth and the like
    }
    double period = JsonBody.number(sampled, "period");
    if (!leads.isEmpty() && period != periodMillis) {
      throw new IllegalArgumentException("the leads differ in period");
    }
    if (period <= 0) {
      throw new IllegalArgumentException("period must be above 0 ms");
    }
    periodMillis = period;
    double[][] signals = signals(sampled, unit.get());
    for (double[] microvolts : signals) {
      String name = signals.length == 1 ? leadName(holder.path("code")) : null;
      leads.add(new Lead(name == null ? "ECG " + (leads.size() + 1) : name, microvolts));
    }
  }

  private Optional<Double> microvoltsPerUnit(JsonNode origin) {
    String code = origin.path("code").asText("");
    String shown = origin.path("unit").asText("");
    if (code.isEmpty() && shown.isEmpty() && assumedUnit.isEmpty()) {
      throw new IllegalArgumentException(
          "origin has no unit: give it one, or add ?unit=uV or ?unit=mV to the address");
    }
    if (!code.isEmpty()) {
      return BedChunk.microvoltsIn(code);
    }
    return BedChunk.microvoltsIn(shown.isEmpty() ? assumedUnit : shown);
  }

  /** Several dimensions are interlaced, one point in time after another. */
  private static double[][] signals(JsonNode sampled, double unit) {
    if (!JsonBody.isFinite(sampled.path("origin").path("value"))) {
      throw new IllegalArgumentException("origin.value is missing or is not a number");
    }
    double origin = sampled.path("origin").path("value").doubleValue();
    double factor = JsonBody.factor(sampled, "factor");
    JsonNode stated = sampled.path("dimensions");
    int dimensions = stated.intValue();
    if (!stated.isInt() || dimensions < 1 || dimensions > Chunk.MAX_LEADS) {
      throw new IllegalArgumentException("dimensions must be 1 to " + Chunk.MAX_LEADS);
    }
    var points = new StringTokenizer(JsonBody.text(sampled, "data"));
    int count = points.countTokens();
    BedChunk.checkSampleCount(count);
    if (count % dimensions != 0) {
      throw new IllegalArgumentException(
          count + " data points do not divide into " + dimensions + " dimensions");
    }
    double[][] signals = new double[dimensions][count / dimensions];
    for (int i = 0; i < count; i++) {
      signals[i % dimensions][i / dimensions] =
          (origin + factor * point(points.nextToken(), i)) * unit;
    }
    return signals;
  }

  /** A point beyond the device's range is missing too: a clipped T wave has no true end. */
  private static double point(String text, int index) {
    if (text.equals("E") || text.equals("L") || text.equals("U")) {
      return Double.NaN;
    }
    if (!DECIMAL.matcher(text).matches()) {
      throw new IllegalArgumentException("data point " + index + " is no decimal, E, L or U");
    }
    return Double.parseDouble(text);
  }

  private static @Nullable String leadName(JsonNode concept) {
    List<String> labels = new ArrayList<>(List.of(concept.path("text").asText()));
    for (JsonNode coding : concept.path("coding")) {
      String byCode = EcgLeads.withCode(coding.path("code").asText()).orElse(null);
      if (byCode != null) {
        return byCode;
      }
      labels.add(coding.path("display").asText());
    }
    return labels.stream()
        .map(label -> label.substring(label.replace('_', ' ').lastIndexOf(' ') + 1))
        .flatMap(lastWord -> EcgLeads.named(lastWord).stream())
        .findFirst()
        .orElse(null);
  }

  private static String idOf(JsonNode device) {
    String reference = device.path("reference").asText();
    if (device.path("identifier").path("value").isTextual()) {
      return device.path("identifier").path("value").asText();
    }
    return reference.matches("Device/[A-Za-z0-9.-]+")
        ? reference.substring("Device/".length())
        : "";
  }

  private static long startMicros(JsonNode observation) {
    for (String path : List.of("effectiveDateTime", "effectiveInstant", "effectivePeriod/start")) {
      JsonNode time = observation.at("/" + path);
      if (!time.isMissingNode()) {
        return BedChunk.micros(path.replace('/', '.'), time.asText());
      }
    }
    throw new IllegalArgumentException(
        "the first sample has no time: set effectiveDateTime or effectivePeriod.start");
  }
}
