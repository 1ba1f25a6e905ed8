package dev.isoline.ward.internal.api;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AppliedCorrection;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.QtcRise;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calipers and the QT lead: what a clinician tells the topology about a patient's beat. */
record CorrectionRoutes(Ward ward, ShownBeats shown) {

  private static final double LARGE_MILLIS = 40;

  /** Only a caller who says that it is not confirmed is asked to confirm it. */
  record Correcting(
      @Nullable String evidence,
      @Nullable Double pOn,
      @Nullable Double qrsOn,
      @Nullable Double qrsOff,
      @Nullable Double tOff,
      @Nullable Boolean confirmed) {}

  record Undoing(@Nullable String stay, @Nullable String correction) {}

  record LeadChoice(@Nullable String stay, @Nullable String lead) {}

  void addTo(GuardedServer server) {
    server.post("/api/beds/{bed}/corrections", Role.CLINICIAN, this::save);
    server.post("/api/beds/{bed}/undo-correction", Role.CLINICIAN, this::undo);
    server.post("/api/beds/{bed}/qt-lead", Role.CLINICIAN, this::fixLead);
  }

  private void save(Context context, Caller caller) {
    Correcting body = Json.body(context, Correcting.class);
    String evidence = Inputs.required("evidence", body.evidence());
    BedStatus bed = ward.bedToChange(context, caller, null);
    Window window = shown.require(bed.stay(), evidence).window();
    AveragedBeat beat = Objects.requireNonNull(window.averaged());
    Marks marks =
        new Calipers(body.pOn(), body.qrsOn(), body.qrsOff(), body.tOff()).appliedTo(beat.marks());
    if (Boolean.FALSE.equals(body.confirmed())) {
      List<String> doubts = doubts(bed, window, beat.marks(), marks);
      if (!doubts.isEmpty()) {
        throw new Refusal(428, "this " + String.join(", and ", doubts));
      }
    }
    Patient patient = bed.patient();
    var command = ward.about(bed.stay(), BedAction.CORRECT, caller);
    var correction =
        Correction.newBuilder()
            .setId(command.getId())
            .setBed(bed.id())
            .setActor(caller.name())
            .setAtMillis(ward.clock().millis())
            .setSignalMicros(window.endMicros())
            .setStrip(Strips.toAvro(new AveragedBeat(beat.leads(), beat.strip(), marks)))
            .setShownMarks(Strips.toAvro(beat.marks()))
            .setParameterVersion(window.parameterVersion())
            .setPatientId(patient == null ? null : patient.id())
            .build();
    var details = Map.of("from", Json.text(beat.marks()), "to", Json.text(marks));
    ward.command(
        caller, "bed.corrected", bed.id(), patient, command.setCorrection(correction), details);
    // The command moves this patient's QT. This copy is for the optimizer to learn from.
    ward.outbox().send(Topic.CORRECTIONS, bed.id(), correction);
    context.status(HttpStatus.NO_CONTENT);
  }

  /** What a correction would do that deserves a second look. */
  private List<String> doubts(BedStatus bed, Window window, Marks before, Marks after) {
    List<String> doubts = new ArrayList<>();
    double change = after.qtMillis() - before.qtMillis();
    if (change < -LARGE_MILLIS) {
      doubts.add("shortens QT by " + Math.round(-change) + " ms");
    }
    // An old beat's correction moves the present QT by as much.
    Window present = bed.latestWithQt() == null ? window : bed.latestWithQt().window();
    QtcFormula formula = bed.limits().formula();
    double qt = Double.isNaN(change) ? after.qtMillis() : present.qtMillis() + change;
    double wider = after.qrsMillis() - before.qrsMillis();
    Window corrected =
        present.toBuilder()
            .set(Quantity.QTC, formula.correct(qt, present.rrMillis()))
            .set(Quantity.QRS, present.qrsMillis() + (Double.isNaN(wider) ? 0 : wider))
            .set(
                Quantity.WIDE_QRS_QTC,
                present.wideQrsQtcMillis()
                    + formula.correct(qt, present.rrMillis())
                    - present.qtcMillis())
            .build();
    for (AlertCase alert : ward.state().read(WardView::alerts)) {
      if (!alert.stay().equals(bed.stay())
          || alert.clearedAt() != null
          || !alert.kind().aboutQt()) {
        continue;
      }
      double value =
          alert.kind() == Alert.Kind.QTC_RISE
              ? QtcRise.of(corrected, corrected.baseline()).millis()
              : corrected.judgedQtcMillis();
      if (Double.isNaN(after.qtMillis())) {
        doubts.add("stops measuring QT while “" + alert.title() + "” is open");
      } else if (!(value > alert.limitMillis()) && !(change >= 0 && wider <= 0)) {
        doubts.add("would clear “" + alert.title() + "”");
      }
    }
    return doubts;
  }

  private void undo(Context context, Caller caller) {
    Undoing body = Json.body(context, Undoing.class);
    String id = Inputs.required("correction", body.correction());
    BedStatus bed = ward.bedToChange(context, caller, body.stay());
    AppliedCorrection applied =
        bed.latest() == null ? null : bed.latest().window().tracking().correction();
    if (applied == null || !applied.id().equals(id)) {
      String cause = applied == null ? "" : "; " + applied.actor() + " has made another";
      throw new Refusal(409, "that correction is not the one in force" + cause);
    }
    var command = ward.about(bed.stay(), BedAction.UNDO_CORRECTION, caller).setCorrectionId(id);
    var details = Map.of("correction", id);
    ward.command(caller, "bed.correction_undone", bed.id(), bed.patient(), command, details);
    context.status(HttpStatus.NO_CONTENT);
  }

  private void fixLead(Context context, Caller caller) {
    LeadChoice body = Json.body(context, LeadChoice.class);
    BedStatus bed = ward.bedToChange(context, caller, body.stay());
    String lead = body.lead();
    List<String> sent =
        Stream.of(bed.latest(), bed.latestWithQt())
            .flatMap(
                measured ->
                    Stream.ofNullable(measured == null ? null : measured.window().averaged()))
            .flatMap(beat -> beat.leads().stream())
            .distinct()
            .toList();
    if (lead != null && !sent.contains(lead)) {
      throw new Refusal(
          400, "lead must be null, or one that this bed sends: " + String.join(", ", sent));
    }
    var command = ward.about(bed.stay(), BedAction.SET_QT_LEAD, caller).setQtLead(lead);
    var details = Map.of("lead", requireNonNullElse(lead, ""));
    ward.command(caller, "bed.qt_lead_set", bed.id(), bed.patient(), command, details);
    context.status(HttpStatus.NO_CONTENT);
  }
}
