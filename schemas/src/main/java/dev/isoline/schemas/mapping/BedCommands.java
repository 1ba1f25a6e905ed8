package dev.isoline.schemas.mapping;

import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayChangeKind;
import dev.isoline.schemas.avro.StayState;
import java.util.UUID;

/** Starts the records of {@code ecg.beds}. */
public final class BedCommands {

  private BedCommands() {}

  /** A command with a fresh id, made now. Set the fields of its action and build it. */
  public static BedCommand.Builder of(BedAction action, String actor) {
    return BedCommand.newBuilder()
        .setId(UUID.randomUUID().toString())
        .setAction(action)
        .setActor(actor)
        .setAtMillis(System.currentTimeMillis());
  }

  /** A command for one stay, which never reaches another. Its key is the stay's bed. */
  public static BedCommand.Builder about(StayState stay, BedAction action, String actor) {
    // Release 0.1.0 goes by the patient's id alone, and knows nothing of a change of that id.
    boolean renamed =
        stay.getHistory().stream()
            .anyMatch(
                change ->
                    change.getKind() == StayChangeKind.IDENTIFIED && change.getDetail() != null);
    return of(action, actor)
        .setStayId(stay.getId())
        .setPatientId(renamed ? null : stay.getPatientId());
  }

  /** Takes up an ended stay again, in any bed. Its key is the bed in which the stay ended. */
  public static BedCommand.Builder resume(StayState stay, String toBed, String actor) {
    return about(stay, BedAction.RESUME, actor).setToBed(toBed).setStay(stay);
  }
}
