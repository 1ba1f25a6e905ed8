package dev.isoline.ward.internal.api;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.access.Caller;
import dev.isoline.access.GuardedServer;
import dev.isoline.access.Role;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ward.internal.state.AlertCase;
import dev.isoline.ward.internal.state.ChartEntry;
import dev.isoline.ward.internal.state.DoseReview;
import dev.isoline.ward.internal.state.Reading;
import dev.isoline.ward.internal.state.StayChart;
import dev.isoline.ward.internal.state.StaySummary;
import dev.isoline.ward.internal.state.WardView;
import io.javalin.http.Context;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The shift report: a row for each patient who was on the ward in the last hours. */
record ShiftRoute(Ward ward) {

  /** One window is a noisy value, so the first and the last QTc are means of this long. */
  private static final long MEAN_MILLIS = Duration.ofMinutes(5).toMillis();

  record Shift(long from, long to, List<ShiftRow> rows) {}

  record ShiftQtc(long at, float qtcMillis, float riseMillis) {}

  record ShiftRow(
      StaySummary stay,
      QtcFormula formula,
      @Nullable ShiftQtc last,
      float highestQtcMillis,
      float changeMillis,
      @Nullable ChartEntry signature,
      List<DoseReview> doses,
      List<AlertCase> alerts) {}

  void addTo(GuardedServer server) {
    server.get("/api/shift", Role.VIEWER, this::report);
  }

  private void report(Context context, Caller caller) {
    long to = ward.clock().millis();
    long from = to - Duration.ofHours(Inputs.queryNumber(context, "hours", 12, 1, 24)).toMillis();
    ward.requireHistory();
    Predicate<String> inUnit = Inputs.unit(context);
    List<AlertCase> alerts = ward.read(caller, WardView::alerts);
    List<ShiftRow> rows =
        ward.read(caller, WardView::stays).stream()
            .filter(
                stay -> inUnit.test(stay.unit()) && requireNonNullElse(stay.endedAt(), to) > from)
            .sorted(Comparator.comparing(StaySummary::label).thenComparing(StaySummary::startedAt))
            .map(stay -> ward.state().read(view -> row(view, stay, from, alerts)))
            .toList();
    rows.forEach(r -> ward.audit().looked(caller, "shift.viewed", r.stay.bed(), r.stay.patient()));
    Json.answer(context, new Shift(from, to, rows));
  }

  private static ShiftRow row(WardView view, StaySummary stay, long from, List<AlertCase> alerts) {
    StayChart chart = view.chart(stay.id());
    List<Reading> measured =
        view.trend(stay.id()).between(from, Long.MAX_VALUE).stream()
            .filter(Reading::hasQt)
            .map(reading -> reading.by(chart.formula()))
            .toList();
    ShiftQtc last = null;
    float change = Float.NaN;
    if (!measured.isEmpty()) {
      Reading newest = measured.get(measured.size() - 1);
      float qtc = meanNear(measured, newest);
      last = new ShiftQtc(newest.end(), qtc, qtc - newest.baselineQtcMillis());
      change = qtc - meanNear(measured, measured.get(0));
    }
    List<DoseReview> doses = chart.doses();
    return new ShiftRow(
        stay,
        chart.formula(),
        last,
        (float) measured.stream().mapToDouble(Reading::qtcMaxMillis).max().orElse(Double.NaN),
        change,
        chart.entries().stream()
            .filter(entry -> entry.kind() == ChartEntry.Kind.SIGNED && entry.withdrawal() == null)
            .filter(entry -> entry.at() >= from)
            .reduce((older, newer) -> newer)
            .orElse(null),
        doses.stream().filter(review -> review.dueTo() >= from).toList(),
        alerts.stream()
            .filter(alert -> alert.stay().equals(stay.id()))
            .filter(alert -> requireNonNullElse(alert.clearedAt(), from) >= from)
            .sorted(Comparator.comparingLong(AlertCase::raisedAt))
            .toList());
  }

  private static float meanNear(List<Reading> readings, Reading one) {
    return Reading.mean(
        readings.stream().filter(each -> Math.abs(each.end() - one.end()) < MEAN_MILLIS).toList(),
        Reading::qtcMillis,
        Reading::windowsWithQt);
  }
}
