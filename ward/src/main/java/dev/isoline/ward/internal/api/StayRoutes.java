package dev.isoline.ward.internal.api;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Refusal;
import dev.isoline.access.Role;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.ward.internal.state.History;
import dev.isoline.ward.internal.state.Measured;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.Reading;
import dev.isoline.ward.internal.state.StayEvent;
import dev.isoline.ward.internal.state.StaySummary;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A patient's history, by stay and not by bed, so that it follows them. */
record StayRoutes(Ward ward, ShownBeats shown) {
  private static final int MAX_HOURS = (int) WardState.TREND_SPAN.toHours();

  record StayDetail(
      StaySummary stay, Views.@Nullable Evidence evidence, List<StaySummary> others) {}

  record Spread(String field, float lowest, float mean, float highest) {}

  record TrendAnswer(
      long from,
      long to,
      boolean complete,
      long clockShiftMillis,
      Limits limits,
      List<Reading> points,
      List<StayEvent> events,
      List<Spread> summary) {}

  void addTo(GuardedServer server) {
    server.get("/api/stays", Role.VIEWER, this::list);
    server.get("/api/stays/{stay}", Role.VIEWER, this::detail);
    server.get("/api/stays/{stay}/trend", Role.VIEWER, this::trend);
    server.get("/api/stays/{stay}/export", Role.VIEWER, this::export);
  }

  private void list(Context context, Caller caller) {
    String search = Inputs.optionalText("search", context.queryParam("search"), Inputs.MAX_NAME);
    List<String> words = List.of(folded(search).split("[\\s,]+", -1));
    Predicate<String> inUnit = Inputs.unit(context);
    var found =
        ward.read(caller, WardView::stays).stream()
            .filter(
                stay ->
                    inUnit.test(stay.unit()) && words.stream().allMatch(textOf(stay)::contains));
    var page = Page.of(context, found, stay -> Page.descending(stay.startedAt()) + stay.id());
    page.items().forEach(s -> ward.audit().looked(caller, "stays.viewed", s.bed(), s.patient()));
    Json.answer(context, page);
  }

  private void detail(Context context, Caller caller) {
    StaySummary stay = ward.stay(context, caller);
    ward.audit().looked(caller, "stay.viewed", stay.bed(), stay.patient());
    Optional<Measured> latest = ward.read(caller, view -> view.latestOf(stay.id()));
    Json.answer(
        context,
        new StayDetail(
            stay,
            latest.map(window -> shown.show(stay.id(), window)).orElse(null),
            ward.read(caller, view -> view.othersOf(stay.id()))));
  }

  private void trend(Context context, Caller caller) {
    boolean complete = ward.feed().historyComplete();
    History history =
        history(context, caller, Inputs.queryNumber(context, "hours", 1, 1, MAX_HOURS));
    ward.audit().looked(caller, "trend.viewed", history.bed(), history.patient());
    QtcFormula formula = history.limits().formula();
    List<Reading> alike = history.points().stream().map(point -> point.by(formula)).toList();
    Json.answer(
        context,
        new TrendAnswer(
            history.from(),
            history.to(),
            complete,
            history.clockShiftMillis(),
            history.limits(),
            history.points(),
            history.events(),
            Quantity.CODED.stream().map(quantity -> spread(quantity, alike)).toList()));
  }

  private void export(Context context, Caller caller) {
    int hours = Inputs.queryNumber(context, "hours", MAX_HOURS, 1, MAX_HOURS);
    ward.requireHistory();
    History history = history(context, caller, hours);
    var details = Map.of("hours", Integer.toString(hours));
    ward.audit().changed(caller, "trend.exported", history.bed(), history.patient(), details);
    String stamp = Instant.ofEpochSecond(history.to() / 1000).toString().replace(":", "");
    String name = "isoline-" + history.bed().replaceAll("[^A-Za-z0-9._-]+", "-") + "-" + stamp;
    context
        .contentType("text/csv; charset=utf-8")
        .header("Content-Disposition", "attachment; filename=\"" + name + ".csv\"")
        .result(HistoryCsv.of(history));
  }

  private History history(Context context, Caller caller, int hours) {
    return ward.read(
            caller, view -> view.history(context.pathParam("stay"), Duration.ofHours(hours)))
        .orElseThrow(() -> new Refusal(404, Ward.NO_SUCH_STAY));
  }

  private static Spread spread(Quantity quantity, List<Reading> points) {
    List<Reading> known = points.stream().filter(p -> Float.isFinite(p.value(quantity))).toList();
    ToDoubleFunction<Reading> value = point -> point.value(quantity);
    return new Spread(
        quantity.field(),
        (float) known.stream().mapToDouble(value).min().orElse(Double.NaN),
        Reading.mean(known, value, point -> point.weightOf(quantity)),
        (float)
            known.stream()
                .mapToDouble(quantity == Quantity.QTC ? Reading::qtcMaxMillis : value)
                .max()
                .orElse(Double.NaN));
  }

  private static String textOf(StaySummary stay) {
    Patient patient = requireNonNullElse(stay.patient(), new Patient("", ""));
    return folded(String.join(" ", patient.name(), patient.id(), stay.label()));
  }

  /** Without case and accents, which nobody types into a search. */
  private static String folded(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "")
        .toLowerCase(Locale.ROOT);
  }
}
