package dev.isoline.ecg.alert;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;

/**
 * Says when a value has stayed over its limit, and when it is well under it again. It judges the
 * median of the last three values, so one wrong window neither starts nor stops the clock.
 */
final class SustainedRule {

  enum Verdict {
    OVER,
    UNDER,
    UNDECIDED
  }

  private static final double HYSTERESIS_MILLIS = 12;
  private static final long CLEAR_AFTER_MICROS = 120_000_000;

  /** With no value for this long, the time over the limit starts again. */
  private static final long FORGET_AFTER_MICROS = 180_000_000;

  private double[] latest = {Double.NaN, Double.NaN, Double.NaN};
  private long overMicros;
  private long measuredOverMicros;
  private long underMicros;
  private long unmeasuredMicros;

  SustainedRule() {}

  SustainedRule(StateReader in) {
    latest = in.readDoubles();
    overMicros = in.readLong();
    measuredOverMicros = in.readLong();
    underMicros = in.readLong();
    unmeasuredMicros = in.readLong();
  }

  void save(StateWriter out) {
    out.writeDoubles(latest).writeLong(overMicros).writeLong(measuredOverMicros);
    out.writeLong(underMicros).writeLong(unmeasuredMicros);
  }

  /** The value that the last verdict was on. */
  double value() {
    return Statistics.median(latest);
  }

  /** Time passes with no value. */
  void skip(long micros) {
    unmeasuredMicros += micros;
    overMicros += overMicros > 0 ? micros : 0;
    if (unmeasuredMicros > FORGET_AFTER_MICROS) {
      forget();
    }
  }

  void forget() {
    Arrays.fill(latest, Double.NaN);
    overMicros = 0;
    measuredOverMicros = 0;
    underMicros = 0;
  }

  /** At least half of the sustained time must have been measured. */
  Verdict judge(double value, long micros, double limit, long sustainMicros) {
    if (Double.isNaN(value)) {
      skip(micros);
      return Verdict.UNDECIDED;
    }
    unmeasuredMicros = 0;
    latest = new double[] {latest[1], latest[2], value};
    boolean over = value() > limit;
    overMicros = over ? overMicros + micros : 0;
    measuredOverMicros = over ? measuredOverMicros + micros : 0;
    underMicros = value() < limit - HYSTERESIS_MILLIS ? underMicros + micros : 0;
    if (overMicros >= sustainMicros && 2 * measuredOverMicros >= sustainMicros) {
      return Verdict.OVER;
    }
    return underMicros >= CLEAR_AFTER_MICROS ? Verdict.UNDER : Verdict.UNDECIDED;
  }
}
