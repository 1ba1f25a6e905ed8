package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;

/** Beats drawn from smooth bumps, whose marks are known exactly. */
final class DrawnBeats {

  private DrawnBeats() {}

  /** One lead at 60 bpm, with a T wave of 300 µV and 200 ms. */
  static Draft endingAt(double tOffMillis) {
    float[] lead = new float[Draft.LENGTH];
    for (int i = 0; i < lead.length; i++) {
      double millis = Draft.millisAt(i);
      lead[i] =
          (float)
              (100 * bump(millis + 150, 50)
                  + 1000 * bump(millis, 40)
                  + 300 * bump(millis - tOffMillis + 100, 100));
    }
    Marks marks = new Marks(-200, -150, -100, -40, 40, tOffMillis - 100, tOffMillis);
    return new Draft(new float[][] {lead}, marks, false, 1000, 1000);
  }

  private static double bump(double millis, double halfWidth) {
    double x = Math.min(1, Math.abs(millis) / halfWidth);
    return (1 - x * x) * (1 - x * x);
  }
}
