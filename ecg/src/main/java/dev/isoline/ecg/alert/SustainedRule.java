package dev.isoline.ecg.alert;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;

/**
 * Holds once a value has been over its limit for the sustained time, out of twice that much
 * measured time: five of the last ten measured minutes. A dip or a gap does not start it again.
 */
final class SustainedRule {

  private static final double HYSTERESIS_MILLIS = 12;
  private static final long CLEAR_AFTER_MICROS = 120_000_000;

  private double[] latest = {Double.NaN, Double.NaN, Double.NaN};
  private final TimeShare over;
  private long underMicros;

  SustainedRule() {
    over = new TimeShare();
  }

  SustainedRule(StateReader in) {
    latest = in.readDoubles();
    if (in.version() == 1) {
      in.readLong(); // the time since the value passed the limit, gaps included
      over = TimeShare.of(in.readLong());
      underMicros = in.readLong();
      in.readLong(); // the length of the current gap
    } else {
      over = new TimeShare(in);
      underMicros = in.readLong();
    }
  }

  void save(StateWriter out) {
    over.save(out.writeDoubles(latest));
    out.writeLong(underMicros);
  }

  /** Adds a window's value; NaN adds nothing. */
  void add(double value, long micros, double limit, long sustainMicros) {
    if (!Double.isNaN(value)) {
      latest = new double[] {latest[1], latest[2], value};
      over.add(value > limit, micros, 2 * sustainMicros);
      underMicros = value() < limit - HYSTERESIS_MILLIS ? underMicros + micros : 0;
    }
  }

  /** The median of the last three values, so that one wrong window does not show. */
  double value() {
    return Statistics.median(latest);
  }

  boolean holds(long sustainMicros) {
    return over.micros() >= sustainMicros;
  }

  /** Whether it no longer holds, and the value has been well under the limit for a while. */
  boolean hasEnded(long sustainMicros) {
    return !holds(sustainMicros) && underMicros >= CLEAR_AFTER_MICROS;
  }

  void forget() {
    Arrays.fill(latest, Double.NaN);
    over.forget();
    underMicros = 0;
  }
}
