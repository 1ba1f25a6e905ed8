package dev.isoline.ward.internal.api;

import dev.isoline.access.Refusal;
import dev.isoline.ward.internal.state.Measured;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The averaged beats that were handed out last. By the time that calipers are saved the bed has
 * moved on, and the correction must carry the very signal that the clinician looked at.
 */
final class ShownBeats {
  private static final int MOST = 2000;

  private final Map<String, Measured> byId = new LinkedHashMap<>();

  synchronized Views.Evidence show(String stay, Measured measured) {
    String id = stay + ":" + measured.window().endMicros() + ":" + measured.arrivedAt();
    byId.remove(id);
    byId.put(id, measured);
    if (byId.size() > MOST) {
      byId.remove(byId.keySet().iterator().next());
    }
    return Views.Evidence.of(id, measured);
  }

  /** Refuses a beat of another stay, and a window with no averaged beat. */
  synchronized Measured require(String stay, @Nullable String evidence) {
    String id = Inputs.required("evidence", evidence);
    Measured measured = id.startsWith(stay + ":") ? byId.get(id) : null;
    if (measured == null || measured.window().averaged() == null) {
      throw new Refusal(409, "that beat is no longer held for this patient; open it again");
    }
    return measured;
  }
}
