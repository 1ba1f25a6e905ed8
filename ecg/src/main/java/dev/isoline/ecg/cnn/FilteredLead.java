package dev.isoline.ecg.cnn;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.nn.Matrices;
import java.util.Arrays;

/** One lead after the thesis's band-pass, from which the networks' input is cut. */
public record FilteredLead(float[] microvolts) {

  /** How far the filter reads to either side. Its 75 taps last 0.3 s, as in the thesis. */
  static final int REACH = 37;

  /** The size in the networks' input of a QRS complex from peak to peak. */
  public static final float INPUT_QRS_HEIGHT = 8;

  private static final double LOW_CUT_HZ = 3;
  private static final double HIGH_CUT_HZ = 45;
  private static final float[] TAPS = taps();
  private static final int QRS_REACH = 80 / Strip.MILLIS_PER_SAMPLE;
  private static final int POWER_WINDOW = 12;
  private static final int PR_SEGMENT_REACH = 40;

  /** The power of 5 µV over a window: what keeps a flat lead from seeming clean. */
  private static final double NOISE_FLOOR = 25 * POWER_WINDOW;

  /** Filters with no delay; past either end the edge value is repeated. */
  public static FilteredLead of(float[] microvolts) {
    int length = microvolts.length;
    float[] padded = new float[length + 2 * REACH];
    Arrays.fill(padded, 0, REACH, microvolts[0]);
    System.arraycopy(microvolts, 0, padded, REACH, length);
    Arrays.fill(padded, REACH + length, padded.length, microvolts[length - 1]);
    float[] shifted = new float[length];
    float[] filtered = new float[length];
    for (int tap = 0; tap < TAPS.length; tap++) {
      System.arraycopy(padded, tap, shifted, 0, length);
      Matrices.add(filtered, TAPS[tap], shifted);
    }
    return new FilteredLead(filtered);
  }

  /** A network's input for the samples from one index up to another. */
  public float[][] input(int from, int to, double qrsMicrovolts) {
    float gain = (float) (INPUT_QRS_HEIGHT / qrsMicrovolts);
    float[] input = Arrays.copyOfRange(microvolts, from, to);
    for (int i = 0; i < input.length; i++) {
      input[i] *= gain;
    }
    return new float[][] {input};
  }

  /** From peak to peak, around an R mark. */
  public float qrsMicrovolts(int rIndex) {
    float low = Float.MAX_VALUE;
    float high = -Float.MAX_VALUE;
    for (int i = rIndex - QRS_REACH; i <= rIndex + QRS_REACH; i++) {
      low = Math.min(low, at(i));
      high = Math.max(high, at(i));
    }
    return high - low;
  }

  /** The power at an R mark over that of the quietest stretch just before it, in the PR segment. */
  public double signalToNoise(int rIndex) {
    double noise = Double.MAX_VALUE;
    for (int shift = POWER_WINDOW; shift <= PR_SEGMENT_REACH; shift++) {
      noise = Math.min(noise, power(rIndex - shift));
    }
    return (power(rIndex) + NOISE_FLOOR) / (noise + NOISE_FLOOR);
  }

  /** Where the signal is steepest in a stretch: a stand-in for an R mark before there is one. */
  int steepest(int from, int to) {
    int steepest = from;
    for (int i = from; i < to; i++) {
      if (Math.abs(at(i + 2) - at(i - 2)) > Math.abs(at(steepest + 2) - at(steepest - 2))) {
        steepest = i;
      }
    }
    return steepest;
  }

  /** A sample; past either end, the edge value. */
  public float at(int index) {
    return microvolts[Math.max(0, Math.min(microvolts.length - 1, index))];
  }

  private double power(int centre) {
    double sum = 0;
    for (int i = centre - POWER_WINDOW / 2; i < centre + POWER_WINDOW / 2; i++) {
      sum += at(i) * at(i);
    }
    return sum;
  }

  /** The difference of two ideal low-passes under a Hamming window. */
  private static float[] taps() {
    double low = 2 * Math.PI * LOW_CUT_HZ / Strip.RATE_HZ;
    double high = 2 * Math.PI * HIGH_CUT_HZ / Strip.RATE_HZ;
    float[] taps = new float[2 * REACH + 1];
    for (int n = -REACH; n <= REACH; n++) {
      double ideal = n == 0 ? high - low : (StrictMath.sin(high * n) - StrictMath.sin(low * n)) / n;
      double window = 0.54 + 0.46 * StrictMath.cos(Math.PI * n / REACH);
      taps[n + REACH] = (float) (ideal / Math.PI * window);
    }
    return taps;
  }
}
