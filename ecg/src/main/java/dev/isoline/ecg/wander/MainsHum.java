package dev.isoline.ecg.wander;

import dev.isoline.ecg.Strip;

/**
 * Fits a sine at 50 Hz and at 60 Hz to a block and subtracts it where it stands out. Unlike a notch
 * filter this does not ring after the QRS, and it leaves a signal with no hum as it is.
 */
final class MainsHum {

  /** Both frequencies repeat after this many samples. */
  private static final int PERIOD = Strip.RATE_HZ / 10;

  private static final double LEAST_MICROVOLTS = 8;
  private static final float[][][] WAVES = {waves(50), waves(60)};

  private MainsHum() {}

  static void remove(float[] samples) {
    int periods = samples.length / PERIOD;
    if (periods < 4) {
      return;
    }
    float[] folded = new float[PERIOD];
    for (int period = 0; period < periods; period++) {
      for (int i = 0; i < PERIOD; i++) {
        folded[i] += samples[period * PERIOD + i];
      }
    }
    for (float[][] wave : WAVES) {
      float sine = 2 * dot(folded, wave[0], 0) / (periods * PERIOD);
      float cosine = 2 * dot(folded, wave[1], 0) / (periods * PERIOD);
      if (sine * sine + cosine * cosine > LEAST_MICROVOLTS * LEAST_MICROVOLTS
          && isSteady(samples, wave, sine, cosine)) {
        for (int i = 0; i < samples.length; i++) {
          samples[i] -= sine * wave[0][i % PERIOD] + cosine * wave[1][i % PERIOD];
        }
      }
    }
  }

  /** Hum is in every period. A sharp QRS or a pacing spike is in one or two. */
  private static boolean isSteady(float[] samples, float[][] wave, float sine, float cosine) {
    int periods = samples.length / PERIOD;
    float expected = (sine * sine + cosine * cosine) * PERIOD / 2;
    int agreeing = 0;
    for (int from = 0; from + PERIOD <= samples.length; from += PERIOD) {
      float found = sine * dot(samples, wave[0], from) + cosine * dot(samples, wave[1], from);
      agreeing += found > expected / 2 ? 1 : 0;
    }
    return agreeing * 10 >= periods * 7;
  }

  private static float dot(float[] samples, float[] wave, int from) {
    float sum = 0;
    for (int i = 0; i < PERIOD; i++) {
      sum += samples[from + i] * wave[i];
    }
    return sum;
  }

  private static float[][] waves(int hertz) {
    float[][] waves = new float[2][PERIOD];
    for (int i = 0; i < PERIOD; i++) {
      waves[0][i] = (float) StrictMath.sin(2 * Math.PI * hertz * i / Strip.RATE_HZ);
      waves[1][i] = (float) StrictMath.cos(2 * Math.PI * hertz * i / Strip.RATE_HZ);
    }
    return waves;
  }
}
