package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.nn.Matrices;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A beat with room around it to be warped. The augmentations change its leads in place.
 *
 * @param withoutP whether it is known to have no P wave; otherwise a NaN mark is unknown
 */
record Draft(
    float[][] leads, Marks marks, boolean withoutP, double rrBeforeMillis, double rrAfterMillis) {

  static final int R_INDEX = 200;
  static final int LENGTH = 540;

  /** A copy of a strip, with its edge values repeated to give it room. */
  static Draft of(Strip strip, Marks marks) {
    float[][] leads = new float[strip.microvolts().length][LENGTH];
    for (int lead = 0; lead < leads.length; lead++) {
      for (int i = 0; i < LENGTH; i++) {
        int from = Math.max(0, Math.min(Strip.LENGTH - 1, i - R_INDEX + Strip.R_INDEX));
        leads[lead][i] = strip.microvolts()[lead][from];
      }
    }
    return new Draft(leads, marks, false, strip.rrBeforeMillis(), strip.rrAfterMillis());
  }

  /** The mean of lined-up beats on these of their leads, with the mean of their marks. */
  static Draft average(List<Draft> beats, int... leads) {
    float[][] mean = Matrices.zeros(leads.length, LENGTH);
    for (Draft beat : beats) {
      for (int i = 0; i < leads.length; i++) {
        Matrices.add(mean[i], 1f / beats.size(), beat.leads[leads[i]]);
      }
    }
    double[] marks = new double[Marks.NONE.toArray().length];
    Arrays.setAll(marks, mark -> mean(beats, beat -> beat.marks.toArray()[mark]));
    return new Draft(
        mean,
        Marks.of(marks),
        beats.get(0).withoutP,
        mean(beats, Draft::rrBeforeMillis),
        mean(beats, Draft::rrAfterMillis));
  }

  private static double mean(List<Draft> beats, ToDoubleFunction<Draft> value) {
    double[] values = new double[beats.size()];
    Arrays.setAll(values, beat -> value.applyAsDouble(beats.get(beat)));
    return Statistics.mean(values);
  }

  /** The sample at or before a time, or the nearest that there is. */
  static int index(double millis) {
    return (int) Math.max(0, Math.min(LENGTH - 1, indexAt(millis)));
  }

  static double indexAt(double millis) {
    return R_INDEX + millis / Strip.MILLIS_PER_SAMPLE;
  }

  static double millisAt(int index) {
    return (double) (index - R_INDEX) * Strip.MILLIS_PER_SAMPLE;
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

  /** A stretch less the line between its ends, and zero elsewhere. */
  static float[] above(float[] lead, double fromMillis, double toMillis) {
    int from = index(fromMillis);
    int to = index(toMillis);
    float[] wave = new float[lead.length];
    for (int i = from; i < to; i++) {
      wave[i] = lead[i] - lead[from] - (lead[to] - lead[from]) * (i - from) / (to - from);
    }
    return wave;
  }

  /** Adds a wave to a lead at a later time, or not at all if that time is NaN. */
  static void addShifted(float[] lead, float gain, float[] wave, double shiftMillis) {
    if (!Double.isNaN(shiftMillis)) {
      int by = (int) Math.round(shiftMillis / Strip.MILLIS_PER_SAMPLE);
      for (int i = Math.max(0, by); i < Math.min(lead.length, wave.length + by); i++) {
        lead[i] += gain * wave[i - by];
      }
    }
  }

  /** The strip around the R mark, played at this speed. */
  Strip strip(double speed) {
    float[][] cut = new float[leads.length][Strip.LENGTH];
    for (int lead = 0; lead < cut.length; lead++) {
      for (int i = 0; i < Strip.LENGTH; i++) {
        cut[lead][i] = valueAt(leads[lead], Strip.millisAt(i) * speed);
      }
    }
    return new Strip(cut, rrBeforeMillis / speed, rrAfterMillis / speed, 1);
  }

  Draft with(float[][] otherLeads) {
    return new Draft(otherLeads, marks, withoutP, rrBeforeMillis, rrAfterMillis);
  }

  Draft with(Marks other) {
    return new Draft(leads, other, withoutP, rrBeforeMillis, rrAfterMillis);
  }

  Draft lessP() {
    return new Draft(leads, marks.withoutP(), true, rrBeforeMillis, rrAfterMillis);
  }
}
