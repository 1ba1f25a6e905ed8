package dev.isoline.ward.internal.api;

import static dev.isoline.ward.internal.api.Inputs.MAX_NAME;
import static dev.isoline.ward.internal.api.Inputs.MAX_TEXT;
import static dev.isoline.ward.internal.api.Inputs.required;
import static java.util.Objects.requireNonNullElse;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.WideQrs;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.ward.internal.state.BedStatus;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.StaySummary;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a clinician does to a bed. Each request becomes one record of {@code ecg.beds}. */
record BedChangeRoutes(Ward ward) {

  record Admission(@Nullable String patientId, @Nullable String patientName) {}

  record Transfer(@Nullable String stay, @Nullable String toBed) {}

  record Return(@Nullable String toBed) {}

  record OfStay(@Nullable String stay) {}

  record Note(@Nullable String stay, @Nullable String text) {}

  record Label(@Nullable String label) {}

  /** A field left out keeps its value. */
  record LimitChange(
      @Nullable String stay,
      @Nullable QtcFormula formula,
      @Nullable Double qtcHighMillis,
      @Nullable Double qtcRiseMillis,
      @Nullable Double prLongMillis,
      @Nullable Integer sustainSeconds,
      @Nullable Integer cannotAnalyzeSeconds,
      @Nullable Integer noBeatsSeconds,
      @Nullable Integer noDataSeconds,
      @Nullable Double qtcCriticalMillis,
      @Nullable Integer criticalSeconds,
      @Nullable Integer ventricularSeconds,
      @Nullable Integer leadOffSeconds,
      @Nullable WideQrs wideQrs) {

    Limits appliedTo(Limits old) {
      return new Limits(
          requireNonNullElse(formula, old.formula()),
          requireNonNullElse(qtcHighMillis, old.qtcHighMillis()),
          requireNonNullElse(qtcRiseMillis, old.qtcRiseMillis()),
          requireNonNullElse(prLongMillis, old.prLongMillis()),
          requireNonNullElse(sustainSeconds, old.sustainSeconds()),
          requireNonNullElse(cannotAnalyzeSeconds, old.cannotAnalyzeSeconds()),
          requireNonNullElse(noBeatsSeconds, old.noBeatsSeconds()),
          requireNonNullElse(noDataSeconds, old.noDataSeconds()),
          requireNonNullElse(qtcCriticalMillis, old.qtcCriticalMillis()),
          requireNonNullElse(criticalSeconds, old.criticalSeconds()),
          requireNonNullElse(ventricularSeconds, old.ventricularSeconds()),
          requireNonNullElse(leadOffSeconds, old.leadOffSeconds()),
          requireNonNullElse(wideQrs, old.wideQrs()));
    }
  }

  void addTo(GuardedServer server) {
    server.post("/api/beds/{bed}/admit", Role.CLINICIAN, this::admit);
    server.post("/api/beds/{bed}/transfer", Role.CLINICIAN, this::transfer);
    server.post("/api/beds/{bed}/discharge", Role.CLINICIAN, this::discharge);
    server.post("/api/stays/{stay}/undo-discharge", Role.CLINICIAN, this::undoDischarge);
    server.post("/api/beds/{bed}/limits", Role.CLINICIAN, this::setLimits);
    server.post("/api/beds/{bed}/reset-baseline", Role.CLINICIAN, this::resetBaseline);
    server.post("/api/beds/{bed}/notes", Role.CLINICIAN, this::note);
    server.post("/api/beds/{bed}/label", Role.CLINICIAN, this::label);
  }

  private void admit(Context context, Caller caller) {
    Admission body = Json.body(context, Admission.class);
    String bed = Inputs.valid(() -> BedIds.checked(context.pathParam("bed")));
    var patient =
        new Patient(
            Inputs.text("patientId", body.patientId(), MAX_NAME),
            Inputs.optionalText("patientName", body.patientName(), MAX_NAME));
    ward.requireLive();
    if (!ward.read(caller, view -> view.shows(bed))) {
      throw new Refusal(404, "there is no such bed in your units");
    }
    requireFree(bed);
    for (BedStatus other : ward.state().read(WardView::beds)) {
      if (other.patient() != null && other.patient().id().equals(patient.id())) {
        String place = caller.covers(other.unit()) ? other.label() : "another unit";
        throw new Refusal(409, "that patient is in " + place + "; transfer instead");
      }
    }
    var command =
        BedCommands.of(BedAction.ADMIT, caller.name())
            .setPatientId(patient.id())
            .setPatientName(patient.name())
            .setEarlierStayId(
                ward.state().read(view -> view.latestStayId(patient.id())).orElse(null));
    ward.command(caller, "bed.admitted", bed, patient, command, Map.of());
    context.status(HttpStatus.NO_CONTENT);
  }

  private void transfer(Context context, Caller caller) {
    Transfer body = Json.body(context, Transfer.class);
    String toBed = Inputs.valid(() -> BedIds.checked(required("toBed", body.toBed()).strip()));
    BedStatus bed = ward.bedToChange(context, caller, body.stay());
    if (toBed.equals(bed.id())) {
      throw new Refusal(400, "the patient is in that bed already");
    }
    if (bed.vacant()) {
      throw new Refusal(409, "there is nobody in this bed");
    }
    requireFree(toBed);
    var command = ward.about(bed.stay(), BedAction.TRANSFER, caller).setToBed(toBed);
    run(context, caller, "bed.transferred", bed, command, Map.of("toBed", toBed));
  }

  private void discharge(Context context, Caller caller) {
    BedStatus bed = ward.bedToChange(context, caller, Json.body(context, OfStay.class).stay());
    var command = ward.about(bed.stay(), BedAction.DISCHARGE, caller);
    run(context, caller, "bed.discharged", bed, command, Map.of());
  }

  private void undoDischarge(Context context, Caller caller) {
    String asked = Json.body(context, Return.class).toBed();
    ward.requireLive();
    StaySummary stay = ward.stay(context, caller);
    String toBed = Inputs.valid(() -> BedIds.checked(requireNonNullElse(asked, stay.bed())));
    if (!stay.canReturn()) {
      throw new Refusal(409, "this stay has not ended, or the patient has a later one");
    }
    requireFree(toBed);
    var command = BedCommands.resume(ward.decided(stay.id()), toBed, caller.name());
    ward.command(
        caller,
        "bed.discharge_undone",
        stay.bed(),
        stay.patient(),
        command,
        Map.of("toBed", toBed));
    context.status(HttpStatus.NO_CONTENT);
  }

  private void setLimits(Context context, Caller caller) {
    LimitChange body = Json.body(context, LimitChange.class);
    BedStatus bed = ward.bedToChange(context, caller, body.stay());
    Limits limits = Inputs.valid(() -> body.appliedTo(bed.limits()));
    var command =
        ward.about(bed.stay(), BedAction.SET_LIMITS, caller).setLimits(Events.toAvro(limits));
    var details = Map.of("from", Json.text(bed.limits()), "to", Json.text(limits));
    run(context, caller, "bed.limits_set", bed, command, details);
  }

  private void resetBaseline(Context context, Caller caller) {
    BedStatus bed = ward.bedToChange(context, caller, Json.body(context, OfStay.class).stay());
    var command = ward.about(bed.stay(), BedAction.RESET_BASELINE, caller);
    run(context, caller, "bed.baseline_reset", bed, command, Map.of());
  }

  private void note(Context context, Caller caller) {
    Note body = Json.body(context, Note.class);
    String text = Inputs.text("text", body.text(), MAX_TEXT);
    BedStatus bed = ward.bedToChange(context, caller, body.stay());
    var command = ward.about(bed.stay(), BedAction.NOTE, caller).setText(text);
    run(context, caller, "bed.noted", bed, command, Map.of("command", command.getId()));
  }

  private void label(Context context, Caller caller) {
    String label = Inputs.text("label", Json.body(context, Label.class).label(), MAX_NAME);
    BedStatus bed = ward.bedToChange(context, caller, null);
    if (namesake(label, bed.id()).isPresent()) {
      throw new Refusal(409, "another bed has that name");
    }
    var command = BedCommands.of(BedAction.LABEL, caller.name()).setLabel(label);
    run(context, caller, "bed.labelled", bed, command, Map.of("label", label));
  }

  /** Another bed that has this id or label, apart from case and separators. 1-12 is not 11-2. */
  private Optional<BedStatus> namesake(String name, String except) {
    UnaryOperator<String> plain =
        text ->
            text.toLowerCase(Locale.ROOT)
                .replaceAll("(?<=\\d)[\\s\\p{Punct}]+(?=\\d)", "×")
                .replaceAll("[\\s\\p{Punct}]", "");
    return ward.state().read(WardView::knownBeds).stream()
        .filter(bed -> !bed.id().equals(except))
        .filter(
            bed -> Stream.of(bed.id(), bed.label()).map(plain).anyMatch(plain.apply(name)::equals))
        .findFirst();
  }

  /**
   * A bed that is not known yet can be given a patient, unless its id looks like a typing error.
   */
  private void requireFree(String bed) {
    if (ward.state().read(view -> view.bed(bed)).isEmpty()) {
      Optional<BedStatus> meant = namesake(bed, bed);
      if (meant.isPresent()) {
        throw new Refusal(409, "there is no bed " + bed + "; the known one is " + meant.get().id());
      }
    }
    if (ward.state().read(view -> view.bed(bed)).map(BedStatus::patient).isPresent()) {
      throw new Refusal(409, "that bed has a patient; discharge or transfer them first");
    }
  }

  private void run(
      Context context,
      Caller caller,
      String action,
      BedStatus bed,
      BedCommand.Builder command,
      Map<String, String> details) {
    ward.command(caller, action, bed.id(), bed.patient(), command, details);
    context.status(HttpStatus.NO_CONTENT);
  }
}
