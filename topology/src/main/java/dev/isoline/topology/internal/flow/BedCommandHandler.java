package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.stage.Message;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.mapping.AlertId;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.topology.internal.state.Occupant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries out the commands of {@code ecg.beds}. */
final class BedCommandHandler {

  private static final int MAX_ID_LENGTH = 256;

  private final BedRoster roster;
  private final BedRunner runner;
  private final OutputForwarder outbox;

  BedCommandHandler(BedRoster roster, BedRunner runner, OutputForwarder outbox) {
    this.roster = roster;
    this.runner = runner;
    this.outbox = outbox;
  }

  /**
   * The work that a command asks for. Nothing has changed yet.
   *
   * @throws IllegalArgumentException when the command is incomplete or out of bounds
   */
  Runnable prepare(String id, BedCommand command) {
    checkLength("id", command.getId());
    checkLength("actor", command.getActor());
    checkLength("patientId", command.getPatientId());
    checkLength("stayId", command.getStayId());
    return switch (command.getAction()) {
      case ADMIT -> once(id, command, bed -> admit(bed, command));
      case DISCHARGE -> once(id, command, bed -> discharge(bed, command));
      case TRANSFER -> {
        String toBed = BedIds.checked(required("toBed", command.getToBed()));
        if (toBed.equals(id)) {
          throw new IllegalArgumentException("a transfer must go to another bed");
        }
        yield once(id, command, bed -> transfer(bed, toBed, command));
      }
      case HANDOVER -> {
        Limits limits = Events.fromAvro(required("limits", command.getLimits()));
        Baseline baseline =
            command.getBaseline() == null ? null : Strips.fromAvro(command.getBaseline());
        yield once(id, command, bed -> adopt(bed, new Message.Adopt(limits, baseline), command));
      }
      case SET_LIMITS -> {
        Limits limits = Events.fromAvro(required("limits", command.getLimits()));
        yield once(id, command, bed -> setLimits(bed, limits));
      }
      case RESET_BASELINE -> tellKnownBed(id, command, new Message.ResetBaseline());
      case ACKNOWLEDGE, SNOOZE, MARK_FALSE -> {
        AlertId alert = AlertId.parse(required("alertId", command.getAlertId()));
        yield tellKnownBed(
            id, command, new Message.Acknowledge(alert.kind(), alert.raisedMicros()));
      }
      case NOTE, LABEL -> () -> {};
      case UNKNOWN ->
          throw new IllegalArgumentException("the action is not one that this release knows");
    };
  }

  /** A new recording has the bed's limits and patient, and nothing of the signal before it. */
  void startRecording(RunningBed bed) {
    runner.empty(bed, "new_recording");
    setLimits(bed, bed.limits);
  }

  private Runnable once(String id, BedCommand command, Consumer<RunningBed> work) {
    return () -> {
      RunningBed bed = roster.findOrAdd(id);
      if (bed.isNewCommand(command.getId())) {
        work.accept(bed);
      }
    };
  }

  private Runnable tellKnownBed(String id, BedCommand command, Message.Input input) {
    return () -> {
      RunningBed bed = roster.find(id);
      if (bed != null && bed.isNewCommand(command.getId())) {
        runner.tell(bed, input);
      }
    };
  }

  /** Whoever was on the leads before may have been someone else, even if nobody was admitted. */
  private void admit(RunningBed bed, BedCommand command) {
    String before = bed.stay.patientId();
    if (before == null || !before.equals(command.getPatientId())) {
      runner.empty(bed, "admission");
      bed.limits = before == null ? bed.limits : Limits.DEFAULT;
    }
    bed.stay =
        new Occupant(command.getId().isEmpty() ? null : command.getId(), command.getPatientId());
    setLimits(bed, bed.limits);
  }

  private void discharge(RunningBed bed, BedCommand command) {
    if (concernsOccupant(bed, command)) {
      runner.empty(bed, "discharge");
      roster.remove(bed);
    }
  }

  /** The new bed may be on another partition, so what follows the patient goes by the topic. */
  private void transfer(RunningBed bed, String toBed, BedCommand command) {
    if (!concernsOccupant(bed, command)) {
      return;
    }
    Message.Departed departed = runner.empty(bed, "transfer");
    roster.remove(bed);
    Baseline baseline = departed.baseline();
    outbox.send(
        toBed,
        BedCommand.newBuilder()
            .setId(command.getId())
            .setAction(BedAction.HANDOVER)
            .setActor(command.getActor())
            .setAtMillis(command.getAtMillis())
            .setFromBed(bed.id)
            .setStayId(bed.stay.id())
            .setPatientId(
                bed.stay.patientId() == null ? command.getPatientId() : bed.stay.patientId())
            .setLimits(Events.toAvro(departed.limits()))
            .setBaseline(baseline == null ? null : Strips.toAvro(baseline))
            .build());
  }

  private void adopt(RunningBed bed, Message.Adopt patient, BedCommand command) {
    runner.empty(bed, "admission");
    bed.stay = new Occupant(command.getStayId(), command.getPatientId());
    bed.limits = patient.limits();
    runner.tell(bed, patient);
  }

  private void setLimits(RunningBed bed, Limits limits) {
    bed.limits = limits;
    runner.tell(bed, new Message.SetLimits(limits));
  }

  /** A late or repeated message about one patient must not send the next one away. */
  private static boolean concernsOccupant(RunningBed bed, BedCommand command) {
    return command.getPatientId() == null
        || bed.stay.patientId() == null
        || command.getPatientId().equals(bed.stay.patientId());
  }

  private static <T> T required(String field, @Nullable T value) {
    if (value == null) {
      throw new IllegalArgumentException("the command needs the field " + field);
    }
    return value;
  }

  private static void checkLength(String field, @Nullable String value) {
    if (value != null && value.length() > MAX_ID_LENGTH) {
      throw new IllegalArgumentException(field + " is over " + MAX_ID_LENGTH + " characters");
    }
  }
}
