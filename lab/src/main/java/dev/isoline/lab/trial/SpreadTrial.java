package dev.isoline.lab.trial;

import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.WindowError;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Whether a window's ± holds the cardiologist's value as often as it claims to. */
public final class SpreadTrial {

  private static final double SECONDS = 330;

  private SpreadTrial() {}

  public static List<String> run(List<Subject> subjects) {
    List<WindowError> errors = subjects.parallelStream().flatMap(SpreadTrial::errors).toList();
    return List.of(
        "interval  windows  inside the ± %  median ± ms",
        line(Interval.QT, errors), line(Interval.PR, errors));
  }

  private static Stream<WindowError> errors(Subject subject) {
    var signal = subject.lastSeconds(SECONDS);
    double skippedMillis = (subject.signal().length() - signal.length()) * 1000 / signal.rateHz();
    List<MarkedBeat> marked =
        subject.record().waves().stream()
            .map(beat -> new MarkedBeat(beat.rMillis() - skippedMillis, beat.marks()))
            .toList();
    return WindowError.of(marked, subject.windows(signal)).stream();
  }

  private static String line(Interval interval, List<WindowError> errors) {
    List<WindowError> given =
        errors.stream()
            .filter(e -> e.interval() == interval && !Double.isNaN(e.errorMillis()))
            .toList();
    long inside = given.stream().filter(e -> Math.abs(e.errorMillis()) <= e.spreadMillis()).count();
    return String.format(
        Locale.ROOT,
        "%-8s%9d%16.1f%13.1f",
        interval,
        given.size(),
        100.0 * inside / given.size(),
        Statistics.median(given.stream().mapToDouble(WindowError::spreadMillis).toArray()));
  }
}
