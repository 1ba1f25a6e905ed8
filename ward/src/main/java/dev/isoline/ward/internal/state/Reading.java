package dev.isoline.ward.internal.state;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Window;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * One point of a trend: a window, or the mean of several. NaN is a value that was not measured.
 * Times are milliseconds since 1970.
 *
 * @param arrivedAt when the last of its windows arrived, by the wall clock
 * @param status "ok" if any window had a QT, otherwise the commonest cause
 * @param values in the order of {@link Quantity#CODED}
 * @param qtcMaxMillis the longest QTc among its windows, which a mean would hide
 * @param windowsWithQt how many of its windows had a QT
 */
@SuppressWarnings("ArrayRecordComponent") // a ward holds millions of these
public record Reading(
    String bed,
    long start,
    long end,
    long arrivedAt,
    String status,
    @JsonIgnore float[] values,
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
        window.statusName().intern(),
        values(window::value),
        (float) window.qtcMillis(),
        (float) window.wideQrsQtcMillis(),
        baseline == null ? Float.NaN : (float) baseline.qtcMillis(),
        window.limits().formula(),
        1,
        window.status() == Window.Status.OK ? 1 : 0);
  }

  public boolean hasQt() {
    return windowsWithQt > 0;
  }

  /** One of {@link Quantity#CODED}. */
  public float value(Quantity quantity) {
    return values[Quantity.CODED.indexOf(quantity)];
  }

  public float qtcMillis() {
    return value(Quantity.QTC);
  }

  @JsonAnyGetter
  Map<String, Float> valuesByField() {
    return Quantity.CODED.stream().collect(Collectors.toMap(Quantity::field, this::value));
  }

  private static float[] values(ToDoubleFunction<Quantity> value) {
    float[] values = new float[Quantity.CODED.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) value.applyAsDouble(Quantity.CODED.get(i));
    }
    return values;
  }

  private static ToIntFunction<Reading> weightOf(Quantity quantity) {
    return quantity == Quantity.QT || quantity == Quantity.QTC
        ? Reading::windowsWithQt
        : Reading::windows;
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
        withQt > 0 ? "ok" : commonestStatus(parts),
        values(quantity -> mean(parts, part -> part.value(quantity), weightOf(quantity))),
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
        values,
        qtcMaxMillis,
        wideQrsQtcMillis,
        baselineQtcMillis,
        formula,
        windows,
        windowsWithQt);
  }

  private static String commonestStatus(List<Reading> parts) {
    ToIntFunction<Reading> share =
        one ->
            parts.stream()
                .filter(p -> p.status.equals(one.status))
                .mapToInt(Reading::windows)
                .sum();
    return parts.stream().max(Comparator.comparingInt(share)).orElseThrow().status;
  }
}
