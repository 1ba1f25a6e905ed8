package dev.isoline.ward.internal.api;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.ChartKind;
import dev.isoline.schemas.avro.ChartRecord;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.ChartEntry;
import dev.isoline.ward.internal.state.DoseReview;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.StayChart;
import dev.isoline.ward.internal.state.StaySummary;
import dev.isoline.ward.internal.state.WardState;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Doses, electrolytes, twelve-leads and signed readings. Each is a record of {@code ecg.chart}. */
record ChartRoutes(Ward ward, ShownBeats shown) {

  private static final List<String> DOSE_UNITS = List.of("mg", "mcg", "g", "mmol");
  private static final List<String> MAGNESIUM_UNITS = List.of("mmol/L", "mg/dL");
  private static final Duration EARLIEST = Duration.ofDays(7);
  private static final Duration LATEST = Duration.ofMinutes(2);

  record Dose(
      @Nullable String drug,
      @Nullable Double amount,
      @Nullable String unit,
      @Nullable Long at,
      boolean conductionDefect) {}

  record Electrolytes(
      @Nullable Double potassium,
      @Nullable Double magnesium,
      @Nullable String magnesiumUnit,
      @Nullable Long at) {}

  record TwelveLead(
      @Nullable Double qtcMillis,
      @Nullable QtcFormula formula,
      @Nullable Double qtMillis,
      @Nullable Double heartRateBpm,
      @Nullable Long at,
      boolean baseline) {}

  record Signing(@Nullable String evidence, @Nullable Calipers marks) {}

  record Withdrawing(@Nullable String reason) {}

  void addTo(GuardedServer server) {
    server.get("/api/protocols", Role.VIEWER, this::protocols);
    server.get("/api/stays/{stay}/chart", Role.VIEWER, this::chart);
    server.post("/api/stays/{stay}/doses", Role.CLINICIAN, this::dose);
    server.post("/api/stays/{stay}/electrolytes", Role.CLINICIAN, this::electrolytes);
    server.post("/api/stays/{stay}/twelve-leads", Role.CLINICIAN, this::twelveLead);
    server.post("/api/stays/{stay}/signatures", Role.CLINICIAN, this::sign);
    server.post("/api/stays/{stay}/chart/{entry}/withdraw", Role.CLINICIAN, this::withdraw);
  }

  private void protocols(Context context, Caller caller) {
    Json.answer(context, Map.of("items", ward.state().protocols().all()));
  }

  private void chart(Context context, Caller caller) {
    StaySummary stay = ward.stay(context, caller);
    ward.requireHistory();
    ward.audit().looked(caller, "chart.viewed", stay.bed(), stay.patient());
    Json.answer(context, chartOf(stay));
  }

  private void dose(Context context, Caller caller) {
    Dose body = Json.body(context, Dose.class);
    StaySummary stay = ward.stay(context, caller);
    var dose =
        entry(ChartKind.DOSE, caller, stay, body.at())
            .setText(Inputs.text("drug", body.drug(), Inputs.MAX_NAME))
            .setAmount(Inputs.measure("amount", body.amount(), 0.001, 100_000))
            .setUnit(Inputs.oneOf("unit", body.unit(), DOSE_UNITS))
            .setConductionDefect(body.conductionDefect());
    for (DoseReview other : chartOf(stay).doses()) {
      ChartEntry given = other.dose();
      if (given.drug().equalsIgnoreCase(dose.getText())
          && Math.abs(given.at() - dose.getAtMillis()) < Duration.ofMinutes(1).toMillis()) {
        throw new Refusal(409, given.user() + " has recorded a dose of that drug at that time");
      }
    }
    write(context, caller, stay, "chart.dosed", List.of(dose));
  }

  private void electrolytes(Context context, Caller caller) {
    Electrolytes body = Json.body(context, Electrolytes.class);
    StaySummary stay = ward.stay(context, caller);
    List<ChartRecord.Builder> entries = new ArrayList<>();
    if (body.potassium() != null) {
      entries.add(
          entry(ChartKind.POTASSIUM, caller, stay, body.at())
              .setAmount(Inputs.measure("potassium", body.potassium(), 1, 12))
              .setUnit("mmol/L"));
    }
    if (body.magnesium() != null) {
      entries.add(
          entry(ChartKind.MAGNESIUM, caller, stay, body.at())
              .setAmount(Inputs.measure("magnesium", body.magnesium(), 0.1, 15))
              .setUnit(Inputs.oneOf("magnesiumUnit", body.magnesiumUnit(), MAGNESIUM_UNITS)));
    }
    if (entries.isEmpty()) {
      throw new Refusal(400, "give potassium, magnesium or both");
    }
    write(context, caller, stay, "chart.electrolytes", entries);
  }

  private void twelveLead(Context context, Caller caller) {
    TwelveLead body = Json.body(context, TwelveLead.class);
    StaySummary stay = ward.stay(context, caller);
    QtcFormula own = chartOf(stay).formula();
    QtcFormula formula = requireNonNullElse(body.formula(), own);
    double qtc = Inputs.measure("qtcMillis", body.qtcMillis(), 250, 800);
    var entry =
        entry(ChartKind.TWELVE_LEAD, caller, stay, body.at())
            .setQtcMillis(qtc)
            .setFormula(formula.name());
    if (formula != own && (body.qtMillis() == null || body.heartRateBpm() == null)) {
      String name = own.name().toLowerCase(Locale.ROOT);
      throw new Refusal(400, "this patient's QTc is by " + name + "; give QT and heart rate too");
    }
    if (body.qtMillis() != null || body.heartRateBpm() != null) {
      double qt = Inputs.measure("qtMillis", body.qtMillis(), 180, 900);
      double rate = Inputs.measure("heartRateBpm", body.heartRateBpm(), 20, 250);
      entry.setQtMillis(qt).setHeartRateBpm(rate);
      qtc =
          formula == own
              ? qtc
              : Inputs.measure("the QTc of that QT", own.correct(qt, 60_000 / rate), 250, 800);
    }
    if (body.baseline() && stay.endedAt() != null) {
      throw new Refusal(409, "this stay has ended, so it has no baseline to set");
    }
    write(context, caller, stay, "chart.twelve_lead", List.of(entry));
    if (body.baseline()) {
      var command = ward.about(stay.id(), BedAction.SET_BASELINE, caller).setQtcMillis(qtc);
      var details = Map.of("qtcMillis", Long.toString(Math.round(qtc)));
      ward.command(caller, "bed.baseline_set", stay.bed(), stay.patient(), command, details);
    }
  }

  private void sign(Context context, Caller caller) {
    Signing body = Json.body(context, Signing.class);
    StaySummary stay = ward.stay(context, caller);
    Measured measured = shown.require(stay.id(), body.evidence());
    Window window = measured.window();
    Marks own = Objects.requireNonNull(window.averaged()).marks();
    Marks marks = body.marks() == null ? own : body.marks().appliedTo(own);
    boolean moved = Calipers.differ(own, marks);
    // Calipers that were left alone on a withheld QT still give one.
    boolean byMarks = body.marks() != null && (moved || window.status() != Window.Status.OK);
    double qt = byMarks ? marks.qtMillis() : window.qtMillis();
    QtcFormula formula = window.limits().formula();
    double qtc = byMarks ? formula.correct(qt, window.rrMillis()) : window.qtcMillis();
    if (!Double.isFinite(qtc)) {
      throw new Refusal(400, "that beat has no QTc to sign; mark its T end with the calipers");
    }
    long at = ward.state().read(view -> view.trend(stay.id()).positionOf(measured));
    var entry =
        entry(ChartKind.SIGNED, caller, stay, null)
            .setAtMillis(at)
            .setBed(measured.bed())
            .setHeartRateBpm(known(window.heartRateBpm()))
            .setRrMillis(known(window.rrMillis()))
            .setPrMillis(known(byMarks ? marks.prMillis() : window.prMillis()))
            .setQrsMillis(known(byMarks ? marks.qrsMillis() : window.qrsMillis()))
            .setQtMillis(qt)
            .setQtcMillis(qtc)
            .setFormula(formula.name())
            .setCorrected(moved);
    // A request that is sent twice signs once.
    for (ChartEntry other : chartOf(stay).entries()) {
      if (other.at() == at
          && other.user().equals(caller.name())
          && other.qtcMillis() == (float) qtc
          && other.withdrawal() == null) {
        context.status(HttpStatus.NO_CONTENT);
        return;
      }
    }
    write(context, caller, stay, "chart.signed", List.of(entry));
  }

  private void withdraw(Context context, Caller caller) {
    String reason = Json.body(context, Withdrawing.class).reason();
    StaySummary stay = ward.stay(context, caller);
    ChartEntry wrong =
        chartOf(stay).entries().stream()
            .filter(each -> each.id().equals(context.pathParam("entry")))
            .findFirst()
            .orElseThrow(() -> new Refusal(404, "this stay has no such entry"));
    if (wrong.withdrawal() != null) {
      throw new Refusal(409, wrong.withdrawal().user() + " has withdrawn it already");
    }
    var entry =
        entry(ChartKind.WITHDRAWAL, caller, stay, null)
            .setWithdraws(wrong.id())
            .setText(Inputs.text("reason", reason, Inputs.MAX_TEXT));
    write(context, caller, stay, "chart.withdrawn", List.of(entry));
  }

  private StayChart chartOf(StaySummary stay) {
    return ward.state().read(view -> view.chart(stay.id()));
  }

  private ChartRecord.Builder entry(
      ChartKind kind, Caller caller, StaySummary stay, @Nullable Long at) {
    long now = ward.clock().millis();
    if (at != null && (at < now - EARLIEST.toMillis() || at > now + LATEST.toMillis())) {
      throw new Refusal(400, "the time must be in the last 7 days, and not in the future");
    }
    Patient patient = stay.patient();
    return ChartRecord.newBuilder()
        .setId(UUID.randomUUID().toString())
        .setKind(kind)
        .setBed(stay.bed())
        .setPatientId(patient == null ? null : patient.id())
        .setActor(caller.name())
        .setAtMillis(requireNonNullElse(at, now))
        .setChartedMillis(now);
  }

  private void write(
      Context context,
      Caller caller,
      StaySummary stay,
      String action,
      List<ChartRecord.Builder> entries) {
    ward.requireLive();
    if (chartOf(stay).entries().size() >= WardState.MAX_CHART_ENTRIES) {
      throw new Refusal(409, "this stay has " + WardState.MAX_CHART_ENTRIES + " entries already");
    }
    for (ChartRecord.Builder entry : entries) {
      var details = Map.of("stay", stay.id(), "entry", entry.getId());
      ward.audit().changed(caller, action, stay.bed(), stay.patient(), details);
      ward.outbox().send(Topic.CHART, ward.decided(stay.id()).getId(), entry.build());
    }
    RequestPublisher.awaitBriefly(ward.feed().commandsSeen());
    context.status(HttpStatus.NO_CONTENT);
  }

  private static @Nullable Double known(double value) {
    return Double.isFinite(value) ? value : null;
  }
}
