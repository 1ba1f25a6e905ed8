package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;

/**
 * One point of a trend: a window, or the mean of several. NaN is a value that was not measured.
 * Times are milliseconds since 1970.
 *
 * @param arrivedAt when the last of its windows arrived, by the wall clock
 * @param status OK if any window had a QT, otherwise the commonest cause
 * @param qtcMaxMillis the longest QTc among its windows, which a mean would hide
 * @param windowsWithQt how many of its windows had a QT
 */
public record Reading(
    String bed,
    long start,
    long end,
    long arrivedAt,
    Window.Status status,
    float heartRateBpm,
    float prMillis,
    float qrsMillis,
    float qtMillis,
    float qtcMillis,
    float qtcMaxMillis,
    float wideQrsQtcMillis,
    float baselineQtcMillis,
    QtcFormula formula,
    int windows,
    int windowsWithQt) {

  static Reading of(Measured measured) {
    Window window = measured.window();
    Baseline baseline = window.baseline();
    return new Reading(
        measured.bed(),
        Math.floorDiv(window.startMicros(), 1000),
        Math.floorDiv(window.endMicros(), 1000),
        measured.arrivedAt(),
        window.status(),
        (float) window.heartRateBpm(),
        (float) window.prMillis(),
        (float) window.qrsMillis(),
        (float) window.qtMillis(),
        (float) window.qtcMillis(),
        (float) window.qtcMillis(),
        (float) window.wideQrsQtcMillis(),
        baseline == null ? Float.NaN : (float) baseline.qtcMillis(),
        window.limits().formula(),
        1,
        window.status() == Window.Status.OK ? 1 : 0);
  }

  /** One point for consecutive ones of the same bed and formula. */
  static Reading merge(List<Reading> parts) {
    Reading last = parts.get(parts.size() - 1);
    int withQt = parts.stream().mapToInt(Reading::windowsWithQt).sum();
    return new Reading(
        last.bed,
        parts.get(0).start,
        last.end,
        last.arrivedAt,
        withQt > 0 ? Window.Status.OK : commonestStatus(parts),
        mean(parts, Reading::heartRateBpm, Reading::windows),
        mean(parts, Reading::prMillis, Reading::windows),
        mean(parts, Reading::qrsMillis, Reading::windows),
        mean(parts, Reading::qtMillis, Reading::windowsWithQt),
        mean(parts, Reading::qtcMillis, Reading::windowsWithQt),
        (float)
            parts.stream()
                .mapToDouble(Reading::qtcMaxMillis)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN),
        mean(parts, Reading::wideQrsQtcMillis, Reading::windowsWithQt),
        last.baselineQtcMillis,
        last.formula,
        parts.stream().mapToInt(Reading::windows).sum(),
        withQt);
  }

  static float mean(
      List<Reading> parts, ToDoubleFunction<Reading> value, ToIntFunction<Reading> weight) {
    double sum = 0;
    int weights = 0;
    for (Reading part : parts) {
      if (Double.isFinite(value.applyAsDouble(part))) {
        sum += value.applyAsDouble(part) * weight.applyAsInt(part);
        weights += weight.applyAsInt(part);
      }
    }
    return (float) (sum / weights);
  }

  Reading shifted(long millis) {
    if (millis == 0) {
      return this;
    }
    return new Reading(
        bed,
        start + millis,
        end + millis,
        arrivedAt,
        status,
        heartRateBpm,
        prMillis,
        qrsMillis,
        qtMillis,
        qtcMillis,
        qtcMaxMillis,
        wideQrsQtcMillis,
        baselineQtcMillis,
        formula,
        windows,
        windowsWithQt);
  }

  private static Window.Status commonestStatus(List<Reading> parts) {
    ToIntFunction<Reading> share =
        one -> parts.stream().filter(p -> p.status == one.status).mapToInt(Reading::windows).sum();
    return parts.stream().max(Comparator.comparingInt(share)).orElseThrow().status;
  }
}
