package dev.isoline.lab.trial;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Whether a window's ± holds the cardiologist's value as often as it claims to. */
public final class SpreadTrial {

  private static final double SECONDS = 330;

  private record Pair(Window window, Marks[] marked) {}

  private SpreadTrial() {}

  public static List<String> run(List<Subject> subjects) {
    List<Pair> pairs =
        subjects.parallelStream().flatMap(subject -> pairs(subject).stream()).toList();
    return List.of(
        "interval  windows  inside the ± %  median ± ms",
        line("QT", pairs, Marks::qtMillis, Window::qtMillis, Window::qtSpreadMillis),
        line("PR", pairs, Marks::prMillis, Window::prMillis, Window::prSpreadMillis));
  }

  private static List<Pair> pairs(Subject subject) {
    var signal = subject.lastSeconds(SECONDS);
    double skippedMillis = (subject.signal().length() - signal.length()) * 1000 / signal.rateHz();
    return subject.windows(signal).stream()
        .map(window -> new Pair(window, markedIn(window, subject, skippedMillis)))
        .toList();
  }

  private static Marks[] markedIn(Window window, Subject subject, double skippedMillis) {
    return subject.record().waves().stream()
        .filter(beat -> (beat.rMillis() - skippedMillis) * 1000 >= window.startMicros())
        .filter(beat -> (beat.rMillis() - skippedMillis) * 1000 < window.endMicros())
        .map(beat -> beat.marks())
        .toArray(Marks[]::new);
  }

  private static String line(
      String name,
      List<Pair> pairs,
      ToDoubleFunction<Marks> marked,
      ToDoubleFunction<Window> measured,
      ToDoubleFunction<Window> spread) {
    double[] spreads = new double[pairs.size()];
    int count = 0;
    int inside = 0;
    for (Pair pair : pairs) {
      double truth = Statistics.median(Arrays.stream(pair.marked()).mapToDouble(marked).toArray());
      double error = Math.abs(measured.applyAsDouble(pair.window()) - truth);
      if (!Double.isNaN(error)) {
        spreads[count] = spread.applyAsDouble(pair.window());
        inside += error <= spreads[count++] ? 1 : 0;
      }
    }
    return String.format(
        Locale.ROOT,
        "%-8s%9d%16.1f%13.1f",
        name,
        count,
        100.0 * inside / count,
        Statistics.median(Arrays.copyOf(spreads, count)));
  }
}
