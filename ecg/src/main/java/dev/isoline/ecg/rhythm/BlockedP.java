package dev.isoline.ecg.rhythm;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;

/**
 * Looks in a long RR for a copy of the conducted P wave, where the atria's own pace would put it. A
 * P wave that falls inside the T wave is not found.
 */
public final class BlockedP {

  private static final double SHORTEST_RR_MILLIS = 1000;
  private static final double MARGIN_MILLIS = 20;
  private static final double LEAST_MICROVOLTS = 15;
  private static final double ALIKE = 0.8;

  /** How far from the middle of the RR it may be, as a share of the RR. */
  private static final double LEEWAY = 0.1;

  private final float[][] wave;
  private final double onsetMillis;
  private final double earliestMillis;

  /** For the averaged beat, which must have a P wave. */
  public BlockedP(Strip strip, Marks marks) {
    onsetMillis = marks.pOn() - MARGIN_MILLIS;
    earliestMillis = Double.isNaN(marks.tOff()) ? 400 : marks.tOff() - MARGIN_MILLIS;
    int from = (int) Math.max(0, Strip.indexAt(onsetMillis));
    int to = (int) Strip.indexAt(Math.min(marks.pOff() + MARGIN_MILLIS, marks.qrsOn()));
    wave = new float[strip.microvolts().length][];
    for (int lead = 0; lead < wave.length; lead++) {
      wave[lead] = Arrays.copyOfRange(strip.microvolts()[lead], from, Math.max(from + 2, to));
      Statistics.removeLine(wave[lead]);
    }
  }

  /** Whether there is one between this beat and the next. */
  public boolean follows(SampleBuffer signal, long rIndex, double rrMillis) {
    if (!(rrMillis >= SHORTEST_RR_MILLIS)) {
      return false;
    }
    double from = Math.max(earliestMillis, onsetMillis + (0.5 - LEEWAY) * rrMillis);
    for (double at = from; at <= onsetMillis + (0.5 + LEEWAY) * rrMillis; at += 8) {
      long index = rIndex + (long) (at / Strip.MILLIS_PER_SAMPLE);
      if (isAlike(signal.copy(index, wave[0].length))) {
        return true;
      }
    }
    return false;
  }

  private boolean isAlike(float[][] found) {
    double product = 0;
    double own = 0;
    double other = 0;
    for (int lead = 0; lead < wave.length; lead++) {
      other += Statistics.removeLine(found[lead]);
      for (int i = 0; i < wave[lead].length; i++) {
        product += wave[lead][i] * found[lead][i];
        own += wave[lead][i] * wave[lead][i];
      }
    }
    return own > LEAST_MICROVOLTS * LEAST_MICROVOLTS * wave[0].length
        && 2 * product > ALIKE * (own + other);
  }
}
