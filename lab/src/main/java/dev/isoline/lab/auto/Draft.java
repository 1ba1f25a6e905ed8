package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;

/**
 * A training example while it is being varied. Its leads are laid out as in {@link MarkedShape},
 * and are changed in place.
 */
record Draft(
    float[][] leads, Marks marks, boolean withoutP, double rrBeforeMillis, double rrAfterMillis) {

  static double indexAt(double millis) {
    return MarkedShape.R_INDEX + millis / Strip.MILLIS_PER_SAMPLE;
  }

  static double millisAt(int index) {
    return (double) (index - MarkedShape.R_INDEX) * Strip.MILLIS_PER_SAMPLE;
  }

  /** A lead's value at any time, by cubic interpolation, which keeps the QRS sharp. */
  static float valueAt(float[] lead, double millis) {
    double index = Math.max(1, Math.min(lead.length - 3, indexAt(millis)));
    int i = (int) index;
    float f = (float) (index - i);
    float a = lead[i - 1];
    float b = lead[i];
    float c = lead[i + 1];
    float d = lead[i + 2];
    return b + 0.5f * f * (c - a + f * (2 * a - 5 * b + 4 * c - d + f * (3 * (b - c) + d - a)));
  }

  /** Peak to peak within 60 ms of the R mark. */
  static double qrsSize(float[] lead, int rIndex) {
    float least = lead[rIndex];
    float most = lead[rIndex];
    for (int i = rIndex - 15; i <= rIndex + 15; i++) {
      least = Math.min(least, lead[i]);
      most = Math.max(most, lead[i]);
    }
    return most - least;
  }

  Draft lessP() {
    return new Draft(leads, marks.withoutP(), true, rrBeforeMillis, rrAfterMillis);
  }
}
