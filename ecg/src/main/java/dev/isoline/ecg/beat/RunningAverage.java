package dev.isoline.ecg.beat;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import org.jspecify.annotations.Nullable;

/**
 * Lets a noisy window borrow from those before it. Each lead is a Kalman filter whose state is the
 * averaged beat: a quiet window stands alone, and so does one that differs from the last by more
 * than its noise explains.
 */
final class RunningAverage {

  /** How much a beat is expected to change from window to window, as a share of its QRS. */
  private static final double DRIFT_SHARE = 0.005;

  private static final double STANDS_ALONE = 0.7;
  private static final double CHANCE_FACTOR = 3;
  private static final double SAME_QRS = 0.9;
  private static final int QRS_HALF = 18;

  private @Nullable Average last;

  RunningAverage() {}

  RunningAverage(StateReader in) {
    last =
        StoredValues.readOptional(
            in, state -> new Average(StoredValues.readStrip(state), state.readDoubles()));
  }

  void save(StateWriter out) {
    StoredValues.writeOptional(
        out,
        last,
        (average, state) -> {
          StoredValues.writeStrip(average.strip(), state);
          state.writeDoubles(average.noisePowers());
        });
  }

  @Nullable Strip lastStrip() {
    return last == null ? null : last.strip();
  }

  void forget() {
    last = null;
  }

  /** The window's average with what the earlier ones add to it, on the window's own R mark. */
  Average add(Average now) {
    last = last == null ? now : blend(last, now);
    return last;
  }

  private static Average blend(Average before, Average now) {
    Strip strip = now.strip();
    float[][] leads = strip.microvolts().clone();
    double[] noisePowers = now.noisePowers().clone();
    for (int lead = 0; lead < leads.length; lead++) {
      double noise = noisePowers[lead];
      double drift = DRIFT_SHARE * now.qrsMicrovolts(lead);
      double doubt = before.noisePowers()[lead] + drift * drift;
      if (!(doubt / (doubt + noise) < STANDS_ALONE) || Double.isInfinite(noise)) {
        continue;
      }
      float[] earlier = linedUp(before.strip().microvolts()[lead], leads[lead]);
      if (earlier != null) {
        double change =
            Average.difference(earlier, leads[lead], Average.judgedTo(strip.rrAfterMillis()));
        doubt += Math.max(0, change - CHANCE_FACTOR * (doubt + noise));
        float gain = (float) (doubt / (doubt + noise));
        for (int i = 0; i < earlier.length; i++) {
          earlier[i] += gain * (leads[lead][i] - earlier[i]);
        }
        leads[lead] = earlier;
        noisePowers[lead] = gain * noise;
      }
    }
    return new Average(
        new Strip(leads, strip.rrBeforeMillis(), strip.rrAfterMillis(), strip.beats()),
        noisePowers);
  }

  /** A copy of the earlier lead moved onto the later one, or null if its QRS is another. */
  private static float @Nullable [] linedUp(float[] earlier, float[] later) {
    int bestShift = 0;
    double best = -1;
    for (int shift = -QrsShapes.MAX_SHIFT; shift <= QrsShapes.MAX_SHIFT; shift++) {
      float product = 0;
      float energy = 1;
      for (int i = Strip.R_INDEX - QRS_HALF; i <= Strip.R_INDEX + QRS_HALF; i++) {
        float a = earlier[i + shift + 2] - earlier[i + shift - 2];
        float b = later[i + 2] - later[i - 2];
        product += a * b;
        energy += a * a + b * b;
      }
      if (2 * product / energy > best) {
        best = 2 * product / energy;
        bestShift = shift;
      }
    }
    if (best < SAME_QRS) {
      return null;
    }
    float[] moved = new float[earlier.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = earlier[Math.max(0, Math.min(moved.length - 1, i + bestShift))];
    }
    return moved;
  }
}
