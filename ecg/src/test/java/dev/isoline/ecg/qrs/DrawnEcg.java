package dev.isoline.ecg.qrs;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.Message.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** An ECG drawn from bell curves, as the QRS stage would get it, and the places of its beats. */
final class DrawnEcg {

  private static final int RATE = Strip.RATE_HZ;

  final List<Long> beats = new ArrayList<>();
  private final float[][] leads;
  private final Random random = new Random(7);

  DrawnEcg(int leadCount, double seconds) {
    leads = new float[leadCount][(int) (seconds * RATE)];
  }

  static DrawnEcg sinus(int leadCount, double seconds, double bpm) {
    return new DrawnEcg(leadCount, seconds).rhythm(0.4, seconds, bpm, 1000);
  }

  DrawnEcg rhythm(double from, double to, double bpm, double microvolts) {
    double rr = 60 / bpm;
    double squeeze = Math.sqrt(Math.min(rr, 1.4));
    for (double t = from; t < to - 0.15; t += rr) {
      beat(t, microvolts);
      wave(t - 0.16 * squeeze, 0.022, 0.12 * microvolts);
      wave(t + 0.28 * squeeze, 0.05 * squeeze, 0.28 * microvolts);
    }
    return this;
  }

  DrawnEcg beat(double t, double microvolts) {
    beats.add(Math.round(t * RATE));
    wave(t - 0.028, 0.008, -0.08 * microvolts);
    wave(t, 0.011, 0.85 * microvolts);
    return wave(t + 0.03, 0.009, -0.2 * microvolts);
  }

  DrawnEcg ventricularBeat(double t, double microvolts) {
    beats.add(Math.round(t * RATE));
    wave(t, 0.03, microvolts);
    return wave(t + 0.27, 0.06, -0.4 * microvolts);
  }

  /** A bell in every lead, a little smaller in each and inverted in every third. */
  DrawnEcg wave(double t, double sigma, double microvolts) {
    int end = Math.min(leads[0].length, (int) ((t + 5 * sigma) * RATE) + 1);
    for (int lead = 0; lead < leads.length; lead++) {
      double gain = (lead % 3 == 2 ? -1 : 1) / (1 + 0.2 * lead);
      for (int i = Math.max(0, (int) ((t - 5 * sigma) * RATE)); i < end; i++) {
        double distance = ((double) i / RATE - t) / sigma;
        leads[lead][i] += (float) (gain * microvolts * Math.exp(-distance * distance / 2));
      }
    }
    return this;
  }

  /** A wave at a fixed time from each beat. */
  DrawnEcg besideBeats(double seconds, double sigma, double microvolts) {
    beats.forEach(beat -> wave((double) beat / RATE + seconds, sigma, microvolts));
    return this;
  }

  DrawnEcg noise(double from, double to, double microvolts) {
    for (int lead = 0; lead < leads.length; lead++) {
      change(lead, from, to, x -> x + microvolts * random.nextGaussian());
    }
    return this;
  }

  DrawnEcg hum(double hertz, double microvolts) {
    for (float[] lead : leads) {
      for (int i = 0; i < lead.length; i++) {
        lead[i] += (float) (microvolts * Math.sin(2 * Math.PI * hertz * i / RATE));
      }
    }
    return this;
  }

  DrawnEcg change(int lead, double from, double to, DoubleUnaryOperator change) {
    for (int i = (int) (from * RATE); i < Math.min(leads[lead].length, to * RATE); i++) {
      leads[lead][i] = (float) change.applyAsDouble(leads[lead][i]);
    }
    return this;
  }

  List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    for (int first = 0; first < leads[0].length; first += Block.LENGTH) {
      float[][] part = new float[leads.length][];
      for (int lead = 0; lead < part.length; lead++) {
        part[lead] =
            Arrays.copyOfRange(leads[lead], first, Math.min(first + Block.LENGTH, leads[0].length));
      }
      blocks.add(new Block(first, part, 0));
    }
    return blocks;
  }

  /**
   * What is wrong with these marks from a time on: beats with no mark near, and marks with no beat.
   */
  List<String> faults(long[] marks, double from, double toleranceSeconds) {
    List<Long> unmatched = new ArrayList<>(Arrays.stream(marks).boxed().toList());
    List<String> faults = new ArrayList<>();
    for (long beat : beats) {
      var near =
          unmatched.stream().filter(m -> Math.abs(m - beat) <= toleranceSeconds * RATE).findFirst();
      near.ifPresent(unmatched::remove);
      if (near.isEmpty() && beat >= from * RATE) {
        faults.add("missed " + (double) beat / RATE);
      }
    }
    unmatched.stream()
        .filter(m -> m >= from * RATE)
        .forEach(m -> faults.add("extra " + (double) m / RATE));
    return faults;
  }
}
