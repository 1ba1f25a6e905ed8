package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.chain.StageKind;
import dev.isoline.schemas.topic.Topic;
import java.util.Locale;

/** The names in the topology. A stage's store, and so its changelog, is named after the stage. */
public final class Nodes {

  public static final String INTAKE = "intake";
  public static final String RESULTS = "results";
  public static final String PARAMETERS = "check-parameters";

  private Nodes() {}

  public static String stage(StageKind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  public static String source(Topic<?> topic) {
    return "from-" + topic.baseName();
  }

  public static String sink(Topic<?> topic) {
    return "to-" + topic.baseName();
  }
}
