package dev.isoline.ward.internal.state;

import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One dose, with the QTc before and after it, held against its drug's protocol.
 *
 * @param number counts the doses of this drug from 1
 * @param dueFrom when the reading after it is due
 * @param dueTo when that reading is overdue
 * @param risePercent of the judged value, since before the drug's first dose
 * @param passed each limit that is passed, in words
 */
public record DoseReview(
    ChartEntry dose,
    int number,
    long dueFrom,
    long dueTo,
    @Nullable Value before,
    @Nullable Value after,
    float changeMillis,
    float changePercent,
    float risePercent,
    List<String> passed,
    String source) {

  private static final long STEP_MILLIS = Duration.ofMinutes(5).toMillis();
  private static final int LEAST_WINDOWS = 4;
  private static final long BEFORE_MILLIS = Duration.ofHours(1).toMillis();
  private static final long BASELINE_MILLIS = Duration.ofHours(24).toMillis();

  /**
   * A QTc of one time.
   *
   * @param user who signed or charted it; empty for the monitor's own value
   */
  public record Value(
      long at, Origin origin, String user, float qtcMillis, float qtMillis, float heartRateBpm) {}

  public enum Origin {
    MONITOR,
    SIGNED,
    TWELVE_LEAD
  }

  /** Every dose that is not withdrawn, oldest first. The readings must all be in the formula. */
  static List<DoseReview> allIn(
      List<ChartEntry> chart, List<Reading> readings, QtcFormula formula, DrugProtocols protocols) {
    List<ChartEntry> valid = chart.stream().filter(entry -> entry.withdrawal() == null).toList();
    List<Value> charted =
        valid.stream().filter(e -> e.qtcMillis() > 0).map(e -> charted(e, formula)).toList();
    List<DoseReview> reviews = new ArrayList<>();
    for (ChartEntry dose : valid) {
      if (dose.kind() != ChartEntry.Kind.DOSE) {
        continue;
      }
      DrugProtocol protocol = protocols.of(dose.drug());
      List<DoseReview> earlier =
          reviews.stream().filter(each -> each.dose.drug().equalsIgnoreCase(dose.drug())).toList();
      long at = dose.at();
      long from = at + protocol.fromMillis();
      long to = at + protocol.toMillis();
      // A value from before the last dose is not the value before this one.
      long since =
          earlier.isEmpty() ? at - BASELINE_MILLIS : earlier.get(earlier.size() - 1).dose.at() + 1;
      long recent = Math.max(since, at - BEFORE_MILLIS);
      Value before =
          last(charted, earlier.isEmpty() ? since : recent, at)
              .or(() -> last(means(readings, recent, at), recent, at))
              .orElse(null);
      Value after =
          last(charted, from, to)
              .or(
                  () ->
                      means(readings, from, to).stream()
                          .max(Comparator.comparingDouble(value -> judged(value, protocol))))
              .orElse(null);
      Value baseline = earlier.isEmpty() ? before : earlier.get(0).before;
      float change =
          before == null || after == null ? Float.NaN : after.qtcMillis - before.qtcMillis;
      float rise = 100 * (judged(after, protocol) / judged(baseline, protocol) - 1);
      reviews.add(
          new DoseReview(
              dose,
              earlier.size() + 1,
              from,
              to,
              before,
              after,
              change,
              before == null ? Float.NaN : 100 * change / before.qtcMillis,
              rise,
              passed(protocol, dose, earlier.isEmpty() ? before : null, after, rise),
              protocol.source()));
    }
    return List.copyOf(reviews);
  }

  private static List<String> passed(
      DrugProtocol protocol,
      ChartEntry dose,
      @Nullable Value first,
      @Nullable Value after,
      float rise) {
    boolean defect = dose.conductionDefect();
    double start = defect ? protocol.baselineWithDefectMillis() : protocol.baselineMillis();
    double limit = defect ? protocol.limitWithDefectMillis() : protocol.limitMillis();
    List<String> passed = new ArrayList<>();
    // Whole numbers are compared, as they are shown: 500.4 ms is not over 500.
    if (first != null && Math.rint(judged(first, protocol)) > start) {
      passed.add(words(first, protocol) + " before the first dose is over " + (int) start + " ms");
    }
    double value = Math.rint(judged(after, protocol));
    if (after != null && (value > limit || (protocol.limitIncluded() && value == limit))) {
      passed.add(
          words(after, protocol)
              + (value > limit ? " is over " : " has reached ")
              + (int) limit
              + " ms");
    }
    if (Math.rint(rise * 10.0) / 10 > protocol.risePercent()) {
      passed.add(
          String.format(
              Locale.ROOT,
              "The rise of %.1f %% since before the first dose is over %.0f %%",
              rise,
              protocol.risePercent()));
    }
    return List.copyOf(passed);
  }

  private static boolean isSlow(Value value, DrugProtocol protocol) {
    return Math.rint(value.heartRateBpm) < protocol.qtBelowBpm() && value.qtMillis > 0;
  }

  private static float judged(@Nullable Value value, DrugProtocol protocol) {
    return value == null ? Float.NaN : isSlow(value, protocol) ? value.qtMillis : value.qtcMillis;
  }

  private static String words(Value value, DrugProtocol protocol) {
    return isSlow(value, protocol)
        ? String.format(
            Locale.ROOT, "QT %.0f ms at %.0f bpm", Math.rint(value.qtMillis), value.heartRateBpm)
        : String.format(Locale.ROOT, "QTc %.0f ms", Math.rint(value.qtcMillis));
  }

  private static Optional<Value> last(List<Value> values, long from, long to) {
    return values.stream().filter(v -> v.at >= from && v.at <= to).reduce((older, newer) -> newer);
  }

  private static Value charted(ChartEntry entry, QtcFormula formula) {
    float rr = entry.rrMillis() > 0 ? entry.rrMillis() : 60_000 / entry.heartRateBpm();
    boolean convert = entry.formula() != formula && entry.qtMillis() > 0 && rr > 0;
    return new Value(
        entry.at(),
        entry.kind() == ChartEntry.Kind.SIGNED ? Origin.SIGNED : Origin.TWELVE_LEAD,
        entry.user(),
        convert ? (float) formula.correct(entry.qtMillis(), rr) : entry.qtcMillis(),
        entry.qtMillis(),
        entry.heartRateBpm());
  }

  /** The means of about five minutes, oldest first. The last is counted back from the newest. */
  private static List<Value> means(List<Reading> readings, long from, long to) {
    List<Reading> measured =
        readings.stream()
            .filter(each -> each.windowsWithQt() > 0 && each.end() > from && each.end() <= to)
            .toList();
    long newest = measured.stream().mapToLong(Reading::end).max().orElse(to);
    List<Reading> means =
        measured.stream()
            .collect(Collectors.groupingBy(each -> (newest - each.end()) / STEP_MILLIS))
            .values()
            .stream()
            .map(Reading::merge)
            .toList();
    // A few windows at the edge are too noisy to be called the highest, unless there are no more.
    int least =
        Math.min(LEAST_WINDOWS, means.stream().mapToInt(Reading::windowsWithQt).max().orElse(0));
    return means.stream()
        .filter(mean -> mean.windowsWithQt() >= least)
        .map(
            m ->
                new Value(
                    m.end(),
                    Origin.MONITOR,
                    "",
                    m.qtcMillis(),
                    m.value(Quantity.QT),
                    m.value(Quantity.HEART_RATE)))
        .sorted(Comparator.comparingLong(Value::at))
        .toList();
  }
}
