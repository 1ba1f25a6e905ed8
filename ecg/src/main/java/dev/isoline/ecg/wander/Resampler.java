package dev.isoline.ecg.wander;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.SampleBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Brings any rate to {@link Strip#RATE_HZ} with a windowed sinc, centred so that nothing moves. */
final class Resampler {

  private static final int PHASE_BITS = 8;
  private static final int PHASES = 1 << PHASE_BITS;
  private static final double ZERO_CROSSINGS = 2.75;
  private static final int RATE_STEP_HZ = 10;

  /** Beds of about one rate share a kernel, which keeps the number of kernels bounded. */
  private static final Map<Long, float[][]> KERNELS = new ConcurrentHashMap<>();

  private final double step;
  private final float[][] kernel;

  Resampler(double sourceRateHz) {
    step = sourceRateHz / Strip.RATE_HZ;
    kernel = KERNELS.computeIfAbsent(Math.round(sourceRateHz / RATE_STEP_HZ), Resampler::kernel);
  }

  /** How many source samples either side of a position are read. */
  int reach() {
    return kernel[0].length / 2;
  }

  /** The index at the new rate of the first sample at or after a source index. */
  long resampledIndex(long sourceIndex) {
    return (long) Math.ceil(sourceIndex / step);
  }

  /** Appends every sample that the source now allows, and drops what is used up. */
  void drain(SampleBuffer source, SampleBuffer target) {
    long first = target.end();
    long end = resampledIndex(source.end() - reach());
    while (end > first && (long) ((end - 1) * step) + reach() >= source.end()) {
      end--; // rounding
    }
    if (end <= first) {
      return;
    }
    int count = (int) (end - first);
    int at = target.extend(count);
    for (int lead = 0; lead < source.leadCount(); lead++) {
      if (step == 1) {
        System.arraycopy(source.lead(lead), source.offset(first), target.lead(lead), at, count);
      } else {
        interpolate(source, lead, first, count, target.lead(lead), at);
      }
    }
    source.discardBefore((long) (end * step) - reach());
  }

  private void interpolate(
      SampleBuffer source, int lead, long first, int count, float[] out, int at) {
    float[] in = source.lead(lead);
    int origin = source.offset(0) - reach() + 1;
    double stride = step * PHASES;
    double index = (double) first;
    for (int i = 0; i < count; i++) {
      long position = (long) (index++ * stride);
      float[] taps = kernel[(int) position & (PHASES - 1)];
      int from = origin + (int) (position >> PHASE_BITS);
      // Every kernel has at least eight taps, and a loop that short costs more than it does.
      float sum = fourTaps(taps, 0, in, from) + fourTaps(taps, 4, in, from);
      for (int tap = 8; tap < taps.length; tap += 4) {
        sum += fourTaps(taps, tap, in, from);
      }
      out[at + i] = sum;
    }
  }

  private static float fourTaps(float[] taps, int tap, float[] in, int from) {
    int j = from + tap;
    return (taps[tap] * in[j] + taps[tap + 1] * in[j + 1])
        + (taps[tap + 2] * in[j + 2] + taps[tap + 3] * in[j + 3]);
  }

  private static float[][] kernel(long rateSteps) {
    double stretch = Math.max(1, (double) rateSteps * RATE_STEP_HZ / Strip.RATE_HZ);
    int reach = 2 * (int) Math.ceil(ZERO_CROSSINGS * stretch / 2);
    float[][] kernel = new float[PHASES][];
    for (int phase = 0; phase < PHASES; phase++) {
      double centre = reach - 1 + (phase + 0.5) / PHASES;
      kernel[phase] = LowPass.taps(2 * reach, centre, reach, 0.5 / stretch, 0.5);
    }
    return kernel;
  }
}
