package dev.isoline.ward.internal.state;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Window;
import java.util.Collections;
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
 * @param judgedQtcMillis the QTc that limits are held against, which allows for a wide QRS
 * @param windowsWithQt how many of its windows had a QT
 * @param rhythm the gravest among its windows
 * @param leads those of its last window, joined by commas
 * @param backfill whether its signal was sent late, beside live signal
 */
@SuppressWarnings("ArrayRecordComponent") // a ward holds millions of these
public record Reading(
    String bed,
    long start,
    long end,
    long arrivedAt,
    String status,
    @JsonIgnore float[] values,
    float rrMillis,
    float qtcMaxMillis,
    float wideQrsQtcMillis,
    float judgedQtcMillis,
    float baselineQtcMillis,
    QtcFormula formula,
    int windows,
    int windowsWithQt,
    String rhythm,
    String leads,
    boolean leadsChanged,
    boolean backfill,
    @JsonIgnore String engine,
    @JsonIgnore long parameterVersion) {

  static Reading of(Measured measured, boolean backfill) {
    Window window = measured.window();
    Baseline baseline = window.baseline();
    return new Reading(
        measured.bed(),
        Math.floorDiv(window.startMicros(), 1000),
        Math.floorDiv(window.endMicros(), 1000),
        measured.arrivedAt(),
        window.statusName().intern(),
        values(window::value),
        (float) window.rrMillis(),
        (float) window.qtcMillis(),
        (float) window.wideQrsQtcMillis(),
        (float) window.judgedQtcMillis(),
        baseline == null ? Float.NaN : (float) baseline.qtcMillis(),
        window.limits().formula(),
        1,
        window.status() == Window.Status.OK ? 1 : 0,
        window.rhythm().name().intern(),
        String.join(",", window.leads()).intern(),
        window.tracking().leadsChanged(),
        backfill,
        window.engine().intern(),
        window.parameterVersion());
  }

  /** The values of a signed reading, for those who send readings on. */
  static Reading of(ChartEntry signed) {
    Map<Quantity, Float> known =
        Map.of(
            Quantity.HEART_RATE, signed.heartRateBpm(),
            Quantity.PR, signed.prMillis(),
            Quantity.QRS, signed.qrsMillis(),
            Quantity.QT, signed.qtMillis(),
            Quantity.QTC, signed.qtcMillis());
    return new Reading(
        signed.bed(),
        signed.at() - 15_000,
        signed.at(),
        signed.chartedAt(),
        "ok",
        values(quantity -> known.getOrDefault(quantity, Float.NaN)),
        signed.rrMillis(),
        signed.qtcMillis(),
        Float.NaN,
        Float.NaN,
        Float.NaN,
        requireNonNullElse(signed.formula(), Limits.DEFAULT.formula()),
        1,
        1,
        Rhythm.UNKNOWN.name(),
        "",
        false,
        false,
        "",
        0);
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

  /** How many windows a quantity's value is the mean of. */
  public int weightOf(Quantity quantity) {
    return quantity == Quantity.QT || quantity == Quantity.QTC ? windowsWithQt : windows;
  }

  /** One point for consecutive ones of the same formula. */
  public static Reading merge(List<Reading> parts) {
    Reading last = parts.get(parts.size() - 1);
    int withQt = parts.stream().mapToInt(Reading::windowsWithQt).sum();
    return new Reading(
        last.bed,
        parts.get(0).start,
        last.end,
        last.arrivedAt,
        withQt > 0 ? "ok" : commonestStatus(parts),
        values(
            quantity -> mean(parts, part -> part.value(quantity), part -> part.weightOf(quantity))),
        mean(parts, Reading::rrMillis, withQt > 0 ? Reading::windowsWithQt : Reading::windows),
        (float)
            parts.stream()
                .mapToDouble(Reading::qtcMaxMillis)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN),
        mean(parts, Reading::wideQrsQtcMillis, Reading::windowsWithQt),
        mean(parts, Reading::judgedQtcMillis, Reading::windowsWithQt),
        last.baselineQtcMillis,
        last.formula,
        parts.stream().mapToInt(Reading::windows).sum(),
        withQt,
        Collections.min(parts, Comparator.comparing(part -> Rhythm.named(part.rhythm).kind()))
            .rhythm,
        last.leads,
        parts.stream().anyMatch(Reading::leadsChanged),
        last.backfill,
        last.engine,
        last.parameterVersion);
  }

  public static float mean(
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
    return millis == 0 ? this : changed(millis, formula, 0);
  }

  /** The same with its QTc by another formula. The baseline is not known by that one. */
  public Reading by(QtcFormula other) {
    return other == formula
        ? this
        : changed(0, other, (float) other.correct(value(Quantity.QT), rrMillis) - qtcMillis());
  }

  private Reading changed(long later, QtcFormula by, float longer) {
    return new Reading(
        bed,
        start + later,
        end + later,
        arrivedAt,
        status,
        by == formula ? values : values(each -> value(each) + (each == Quantity.QTC ? longer : 0)),
        rrMillis,
        qtcMaxMillis + longer,
        wideQrsQtcMillis + longer,
        judgedQtcMillis + longer,
        by == formula ? baselineQtcMillis : Float.NaN,
        by,
        windows,
        windowsWithQt,
        rhythm,
        leads,
        leadsChanged,
        backfill,
        engine,
        parameterVersion);
  }

  static float[] values(ToDoubleFunction<Quantity> value) {
    float[] values = new float[Quantity.CODED.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) value.applyAsDouble(Quantity.CODED.get(i));
    }
    return values;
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
