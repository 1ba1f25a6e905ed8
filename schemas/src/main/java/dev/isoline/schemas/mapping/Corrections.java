package dev.isoline.schemas.mapping;

import static dev.isoline.schemas.mapping.Measurements.orNaN;
import static dev.isoline.schemas.mapping.Measurements.orNull;

import dev.isoline.ecg.AppliedCorrection;
import dev.isoline.ecg.Tracking;
import dev.isoline.ecg.stage.Message;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.CorrectionSummary;
import dev.isoline.schemas.avro.IntervalEvent;

/** A clinician's calipers on their way to the topology, and what its windows say of them. */
public final class Corrections {

  private Corrections() {}

  /** The command that applies a correction, under the correction's id. Name the stay in it. */
  public static BedCommand.Builder command(Correction correction) {
    return BedCommand.newBuilder()
        .setId(correction.getId())
        .setAction(BedAction.CORRECT)
        .setActor(correction.getActor())
        .setAtMillis(correction.getAtMillis())
        .setCorrection(correction);
  }

  /** Throws {@link IllegalArgumentException} for no id, or a strip or marks that make no sense. */
  public static Message.Correct fromAvro(BedCommand command, Correction correction) {
    if (command.getId().isEmpty()) {
      throw new IllegalArgumentException("a correction needs an id, by which it can be undone");
    }
    return new Message.Correct(
        command.getId(),
        command.getActor(),
        correction.getAtMillis(),
        Strips.fromAvro(correction.getStrip()),
        Strips.fromAvro(correction.getShownMarks()));
  }

  static void set(Tracking tracking, IntervalEvent event) {
    event.setLeads(tracking.leads());
    event.setLeadsChanged(tracking.leadsChanged());
    event.setQtLead(tracking.qtLead());
    AppliedCorrection applied = tracking.correction();
    if (applied != null) {
      event.setCorrection(
          new CorrectionSummary(
              applied.id(),
              applied.actor(),
              applied.atMillis(),
              orNull(applied.qtChangeMillis()),
              applied.noTEnd(),
              applied.holds()));
    }
  }

  static Tracking tracking(IntervalEvent event) {
    CorrectionSummary summary = event.getCorrection();
    return new Tracking(
        event.getLeads(),
        event.getLeadsChanged(),
        event.getQtLead(),
        summary == null
            ? null
            : new AppliedCorrection(
                summary.getId(),
                summary.getActor(),
                summary.getAtMillis(),
                orNaN(summary.getQtChangeMillis()),
                summary.getNoTEnd(),
                summary.getHolds()));
  }
}
