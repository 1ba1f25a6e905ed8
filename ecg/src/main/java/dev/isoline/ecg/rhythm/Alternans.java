package dev.isoline.ecg.rhythm;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.SampleBuffer;

/**
 * Measures T-wave alternans that can be seen on the trace: how far each beat's ST-T lies from the
 * mean of its two neighbours, where that flips with every beat. It is no microvolt alternans test.
 */
public final class Alternans {

  public static final int FEWEST_BEATS = 8;

  /** Voltages are means over 40 ms, against the level from 100 to 60 ms before the R mark. */
  private static final int BOX = 10;

  private static final int LEVEL_FROM = -25;
  private static final int ST_FROM = 25;
  private static final double LATEST_MILLIS = 640;
  private static final double LATEST_SHARE_OF_RR = 0.7;

  /** The flip must be this many times its own scatter from beat to beat. */
  private static final double OVER_SCATTER = 2.5;

  private Alternans() {}

  /** For the aligned R marks of consecutive beats; 0 if nothing stands out of the noise. */
  public static double microvolts(SampleBuffer signal, long[] rIndexes, double rrMillis) {
    int end =
        (int) Math.min(LATEST_MILLIS, LATEST_SHARE_OF_RR * rrMillis) / Strip.MILLIS_PER_SAMPLE;
    double[] levels = new double[rIndexes.length];
    double[] volts = new double[rIndexes.length];
    double largest = 0;
    for (int lead = 0; lead < signal.leadCount(); lead++) {
      for (int beat = 0; beat < levels.length; beat++) {
        levels[beat] = mean(signal, lead, rIndexes[beat] + LEVEL_FROM);
      }
      for (int at = ST_FROM; at + BOX <= end; at += BOX) {
        for (int beat = 0; beat < volts.length; beat++) {
          volts[beat] = mean(signal, lead, rIndexes[beat] + at) - levels[beat];
        }
        largest = Math.max(largest, flip(volts));
      }
    }
    return largest;
  }

  /** The difference between odd and even values, or 0 if it is not steady. */
  public static double flip(double[] values) {
    int count = values.length - 2;
    double sum = 0;
    double squares = 0;
    for (int i = 1; i <= count; i++) {
      double step = values[i] - (values[i - 1] + values[i + 1]) / 2;
      sum += i % 2 == 0 ? step : -step;
      squares += step * step;
    }
    double mean = Math.abs(sum) / count;
    double scatter = Math.sqrt(Math.max(0, squares / count - mean * mean));
    return mean > OVER_SCATTER * scatter ? mean : 0;
  }

  private static double mean(SampleBuffer signal, int lead, long from) {
    float[] x = signal.lead(lead);
    int first = signal.offset(from);
    float sum = 0;
    for (int i = first; i < first + BOX; i++) {
      sum += x[i];
    }
    return sum / BOX;
  }
}
