package dev.isoline.producers.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.producers.gateway.BedChunk.Lead;
import java.util.ArrayList;
import java.util.List;

/** Reads the gateway's own JSON form of a chunk. */
final class JsonChunks {
  private static final List<String> FIELDS =
      List.of("bed", "device", "start", "rateHz", "unit", "scale", "leads");
  private static final List<String> LEAD_FIELDS = List.of("name", "samples");

  private JsonChunks() {}

  /** Whatever is wrong is an {@link IllegalArgumentException} that names it. */
  static BedChunk parse(byte[] body) {
    JsonNode root = JsonBody.object(body);
    refuseOtherFields(root, FIELDS);
    double unit =
        BedChunk.microvoltsIn(JsonBody.text(root, "unit"))
            .orElseThrow(() -> new IllegalArgumentException("unit must be " + BedChunk.UNITS));
    double scale = JsonBody.factor(root, "scale");
    List<Lead> leads = new ArrayList<>();
    for (JsonNode lead : JsonBody.array(root, "leads")) {
      refuseOtherFields(lead, LEAD_FIELDS);
      JsonNode samples = JsonBody.array(lead, "samples");
      double[] microvolts = new double[samples.size()];
      for (int i = 0; i < microvolts.length; i++) {
        JsonNode sample = samples.get(i);
        if (!sample.isNull() && !JsonBody.isFinite(sample)) {
          throw new IllegalArgumentException(
              "sample " + i + " of lead " + leads.size() + " is neither a number nor null");
        }
        microvolts[i] = sample.isNull() ? Double.NaN : sample.doubleValue() * scale * unit;
      }
      leads.add(new Lead(JsonBody.text(lead, "name"), microvolts));
    }
    return BedChunk.of(
        root.has("device") && !root.has("bed") ? "" : JsonBody.text(root, "bed"),
        root.has("device") ? JsonBody.text(root, "device") : "",
        BedChunk.micros("start", JsonBody.text(root, "start")),
        JsonBody.number(root, "rateHz"),
        leads);
  }

  /** A misspelt {@code scale} that was passed over would be a silent misreading. */
  private static void refuseOtherFields(JsonNode object, List<String> known) {
    for (var field : object.properties()) {
      if (!known.contains(field.getKey())) {
        String shown = field.getKey().matches("\\w{1,40}") ? " " + field.getKey() : "";
        throw new IllegalArgumentException(
            "unknown field" + shown + "; the fields are " + String.join(", ", known));
      }
    }
  }
}
