package dev.isoline.topology.internal.flow;

import static dev.isoline.runtime.stays.StayCommands.required;

import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.stays.StayCommands;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.mapping.AlertId;
import dev.isoline.schemas.mapping.Corrections;
import dev.isoline.schemas.mapping.Strips;

/** Checks the commands of {@code ecg.beds}, and hands each to the bed's stays or to its stages. */
final class BedCommandHandler {

  private final BedRoster roster;
  private final BedRunner runner;
  private final StayCommandHandler stays;

  BedCommandHandler(BedRoster roster, BedRunner runner, StayCommandHandler stays) {
    this.roster = roster;
    this.runner = runner;
    this.stays = stays;
  }

  /**
   * The work that a command asks for. Nothing has changed yet.
   *
   * @throws IllegalArgumentException when the command is incomplete or out of bounds
   */
  Runnable prepare(String id, BedCommand command, long offset, long arrivedMillis) {
    StayCommands.check(id, command);
    if (command.getBaseline() != null) {
      Strips.fromAvro(command.getBaseline());
    }
    return switch (command.getAction()) {
      case ADMIT, TRANSFER, HANDOVER, DISCHARGE, RESUME, IDENTIFY, SET_LIMITS, ERASE ->
          () -> stays.handle(id, command, offset, arrivedMillis);
      case RESET_BASELINE -> tellKnownBed(id, command, new Message.ResetBaseline());
      case SET_BASELINE ->
          tellStay(
              id, command, new Message.SetBaseline(required("qtcMillis", command.getQtcMillis())));
      case CORRECT ->
          tellStay(
              id,
              command,
              Corrections.fromAvro(command, required("correction", command.getCorrection())));
      case UNDO_CORRECTION ->
          tellStay(
              id,
              command,
              new Message.UndoCorrection(required("correctionId", command.getCorrectionId())));
      case SET_QT_LEAD -> tellStay(id, command, new Message.SetQtLead(command.getQtLead()));
      case ACKNOWLEDGE, SNOOZE, MARK_FALSE -> {
        AlertId alert = AlertId.parse(required("alertId", command.getAlertId()));
        yield tellKnownBed(
            id, command, new Message.Acknowledge(alert.kind(), alert.raisedMicros()));
      }
      case NOTE, LABEL, REOPEN -> () -> {};
      case UNKNOWN ->
          throw new IllegalArgumentException("the action is not one that this release knows");
    };
  }

  /** A new recording has the bed's limits and patient, and nothing of the signal before it. */
  void startRecording(RunningBed bed) {
    runner.empty(bed, "new_recording");
    bed.arrivedMillis = 0;
    runner.setLimits(bed);
  }

  /** What a clinician says of one patient's ECG reaches that stay, or is refused. */
  private Runnable tellStay(String id, BedCommand command, Message.Input input) {
    String stayId = required("stayId", command.getStayId());
    RunningBed bed = roster.find(id);
    if (bed == null || !StayRecords.hasId(bed.stay, stayId)) {
      throw new IllegalArgumentException("the stay " + stayId + " is not in bed " + id);
    }
    return tellKnownBed(id, command, input);
  }

  private Runnable tellKnownBed(String id, BedCommand command, Message.Input input) {
    return () -> {
      RunningBed bed = roster.find(id);
      boolean meant =
          bed != null
              && (command.getStayId() == null || StayRecords.hasId(bed.stay, command.getStayId()));
      if (bed != null && meant && bed.isNewCommand(command.getId())) {
        runner.tell(
            bed, input, command.getAction() == BedAction.RESET_BASELINE ? "baseline_reset" : null);
      }
    };
  }
}
