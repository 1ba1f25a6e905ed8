package dev.isoline.ecg.beat;

import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import java.util.ArrayList;
import java.util.List;

/**
 * The slopes of each lead around an R mark. Electrode motion disturbs them less than the voltage.
 */
record QrsShape(float[][] slopes) {

  /** The R marks of two beats of one shape may lie this far apart, most of all in paced beats. */
  static final int FARTHEST_SHIFT = 32;

  private static final int HALF = 20;
  private static final int SPAN = 2 * (HALF + FARTHEST_SHIFT) + 1;
  private static final int SLOPE_REACH = 3;

  /** A slope is this many times the change from one sample to the next. */
  private static final int GAIN = 12;

  /** Width and size are taken over 120 ms to each side. */
  private static final int WHOLE_HALF = 30;

  private static final int SHORTEST_RR = 55;
  private static final double COPY = 0.85;

  static QrsShape at(SampleBuffer signal, long rIndex) {
    float[][] leads = signal.copy(rIndex - SPAN / 2 - SLOPE_REACH, SPAN + 2 * SLOPE_REACH);
    for (float[] x : leads) {
      for (int i = 0; i < SPAN; i++) {
        x[i] = x[i + 4] + x[i + 5] + x[i + 6] - x[i] - x[i + 1] - x[i + 2];
      }
    }
    return new QrsShape(leads);
  }

  static QrsShape meanOf(List<QrsShape> shapes) {
    float[][] mean = new float[shapes.get(0).slopes.length][SPAN];
    for (QrsShape shape : shapes) {
      for (int lead = 0; lead < mean.length; lead++) {
        for (int i = 0; i < SPAN; i++) {
          mean[lead][i] += shape.slopes[lead][i] / shapes.size();
        }
      }
    }
    return new QrsShape(mean);
  }

  /** From -1 to 1, with the other moved by some samples. Size counts as well as form. */
  double likeness(int lead, QrsShape other, int shift) {
    return likeness(lead, lead + 1, other, shift);
  }

  private double likeness(int fromLead, int toLead, QrsShape other, int shift) {
    float product = 0;
    float energy = 1;
    for (int lead = fromLead; lead < toLead; lead++) {
      float[] a = slopes[lead];
      float[] b = other.slopes[lead];
      for (int i = FARTHEST_SHIFT; i < SPAN - FARTHEST_SHIFT; i++) {
        product += a[i] * b[i + shift];
        energy += a[i] * a[i] + b[i + shift] * b[i + shift];
      }
    }
    return 2 * product / energy;
  }

  /** The likeness at the shift that suits best. */
  double bestLikeness(int lead, QrsShape other) {
    double best = -1;
    for (int shift = -FARTHEST_SHIFT; shift <= FARTHEST_SHIFT; shift++) {
      best = Math.max(best, likeness(lead, other, shift));
    }
    return best;
  }

  /** The R marks of the copies of this shape between two beats. */
  List<Long> copiesIn(SampleBuffer signal, long before, long after) {
    List<Long> copies = new ArrayList<>();
    long last = before;
    for (long from = before + SHORTEST_RR;
        from <= after - SHORTEST_RR;
        from += 2 * FARTHEST_SHIFT) {
      QrsShape here = at(signal, from + FARTHEST_SHIFT);
      double best = COPY;
      long found = last;
      for (int shift = -FARTHEST_SHIFT; shift < FARTHEST_SHIFT; shift += 2) {
        long index = from + FARTHEST_SHIFT + shift;
        double likeness = likeness(0, slopes.length, here, shift);
        if (likeness > best && index - last >= SHORTEST_RR && after - index >= SHORTEST_RR) {
          best = likeness;
          found = index;
        }
      }
      if (found > last) {
        copies.add(found);
        last = found;
      }
    }
    return copies;
  }

  /** Peak to peak. */
  double microvolts(int lead) {
    return Statistics.range(voltages(lead));
  }

  /** Voltage over slope, in samples: about a sixth of the period of the complex's main swing. */
  double width(int lead) {
    float[] voltages = voltages(lead);
    double steepness = 1;
    for (int i = 1; i < voltages.length; i++) {
      steepness += (voltages[i] - voltages[i - 1]) * (voltages[i] - voltages[i - 1]);
    }
    return Math.sqrt((1 + Statistics.removeLine(voltages)) / steepness);
  }

  private float[] voltages(int lead) {
    float[] voltages = new float[2 * WHOLE_HALF + 1];
    for (int i = 1; i < voltages.length; i++) {
      voltages[i] = voltages[i - 1] + slopes[lead][SPAN / 2 - WHOLE_HALF + i] / GAIN;
    }
    return voltages;
  }
}
