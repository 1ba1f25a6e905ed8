package dev.isoline.ecg.rhythm;

import dev.isoline.ecg.stage.SampleBuffer;

/**
 * Tells a ventricular paced beat. Monitors filter the pacing spike down, so it is known by what is
 * left: a complex that starts with a jerk from a quiet line, and is still going 100 ms later.
 */
public final class PacedBeat {

  /** The start is sought from 160 ms before the R mark to 40 ms after it. */
  private static final int BEFORE = 40;

  private static final int AFTER = 10;
  private static final int QUIET = 10;
  private static final int LATE_FROM = 24;
  private static final int LATE_TO = 32;
  private static final int LENGTH = QUIET + BEFORE + AFTER + LATE_TO + 2;

  private static final double JERK_OVER_QUIET = 5;
  private static final double JERK_SHARE = 0.15;
  private static final double LATE_SHARE = 0.45;

  private PacedBeat() {}

  public static boolean isAt(SampleBuffer signal, long rIndex) {
    float[][] leads = signal.copy(rIndex - BEFORE - QUIET, LENGTH);
    float[] steps = new float[LENGTH - 2];
    for (float[] x : leads) {
      for (int i = 0; i < steps.length; i++) {
        steps[i] += Math.abs(x[i + 2] - x[i]);
      }
    }
    float steepest = most(steps, QUIET, steps.length);
    int start = QUIET;
    while (start < QUIET + BEFORE + AFTER && steps[start] < 0.4 * steepest) {
      start++;
    }
    float jerk = most(steps, start, start + 2);
    float size = 0;
    float late = 0;
    for (float[] x : leads) {
      float level = x[start - 2];
      size += departure(x, level, start, start + LATE_TO);
      late += departure(x, level, start + LATE_FROM, start + LATE_TO);
    }
    return jerk > JERK_OVER_QUIET * most(steps, start - QUIET, start - 2)
        && jerk > JERK_SHARE * size
        && late > LATE_SHARE * size;
  }

  private static float most(float[] values, int from, int to) {
    return departure(values, 0, from, to);
  }

  private static float departure(float[] values, float level, int from, int to) {
    float most = 0;
    for (int i = from; i < to; i++) {
      most = Math.max(most, Math.abs(values[i] - level));
    }
    return most;
  }
}
