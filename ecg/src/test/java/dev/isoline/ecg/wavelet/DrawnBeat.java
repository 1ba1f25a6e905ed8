package dev.isoline.ecg.wavelet;

import dev.isoline.ecg.Strip;

/** A lead drawn from Gaussian waves, with times in milliseconds from the R mark. */
final class DrawnBeat {

  private final float[] microvolts = new float[Strip.LENGTH];

  static DrawnBeat qrs() {
    return new DrawnBeat().wave(-120, -25, 7).wave(1000, 0, 10).wave(-250, 28, 8);
  }

  static DrawnBeat normal() {
    return qrs().withP().wave(300, 280, 40);
  }

  DrawnBeat withP() {
    return wave(150, -160, 20);
  }

  DrawnBeat wave(double height, double peakMillis, double sdMillis) {
    for (int i = 0; i < microvolts.length; i++) {
      double z = (Strip.millisAt(i) - peakMillis) / sdMillis;
      microvolts[i] += (float) (height * Math.exp(-z * z / 2));
    }
    return this;
  }

  float[] times(float gain) {
    float[] scaled = microvolts.clone();
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] *= gain;
    }
    return scaled;
  }

  Strip strip(double rrMillis) {
    return new Strip(new float[][] {microvolts}, rrMillis, rrMillis, 1);
  }
}
