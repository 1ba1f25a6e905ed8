package dev.isoline.topology.state;

import dev.isoline.ecg.chain.StageKind;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.topology.internal.flow.Nodes;
import dev.isoline.topology.internal.state.StayStore;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Reads from the changelogs what would go along with each bed's patient in a transfer. */
public final class PatientStates {
  /**
   * The stages that follow a patient, as of their latest snapshot.
   *
   * @param byStage as {@code BedCommand.carried} has them
   */
  public record Saved(Map<String, ByteBuffer> byStage, long atMillis) {}

  private PatientStates() {}

  /** By bed. The changelogs' names start with the topology's group. */
  public static Map<String, Saved> read(Cluster cluster, String group, Set<String> existingTopics) {
    Map<String, Saved> beds = new HashMap<>();
    for (StageKind stage : StageKind.values()) {
      String changelog = group + "-" + Nodes.stage(stage) + "-changelog";
      if (stage.followsPatient() && existingTopics.contains(changelog)) {
        new Follower(cluster, "patient-states")
            .followBytes(
                changelog,
                record -> {
                  Saved earlier = beds.getOrDefault(record.key(), new Saved(new HashMap<>(), 0));
                  earlier
                      .byStage()
                      .compute(
                          stage.name(),
                          (name, old) ->
                              record.value() == null ? null : ByteBuffer.wrap(record.value()));
                  beds.put(
                      record.key(),
                      new Saved(
                          earlier.byStage(), Math.max(earlier.atMillis(), record.timestamp())));
                })
            .readToEnd();
      }
    }
    return beds;
  }

  /**
   * By stay: what each that ended lately would go on with, in {@code carried} and {@code baseline}.
   */
  public static Map<String, BedCommand> ofEnded(
      Cluster cluster, String group, Set<String> existingTopics) {
    String changelog = group + "-" + StayStore.NAME + "-changelog";
    Map<String, byte[]> entries = new HashMap<>();
    if (existingTopics.contains(changelog)) {
      new Follower(cluster, "patient-states")
          .followBytes(
              changelog, record -> entries.compute(record.key(), (key, old) -> record.value()))
          .readToEnd();
    }
    return StayStore.handoversIn(entries);
  }
}
