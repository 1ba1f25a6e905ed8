package dev.isoline.ecg.rhythm;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.SampleBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds ventricular flutter, fibrillation and fast wide tachycardia, in which a QRS detector cannot
 * be believed. Over three seconds no lead may have the steep strokes and quiet stretches of QRS
 * complexes, and one must swing evenly, with most of its power between 2.2 and 8.5 Hz.
 *
 * @param hertz the rate of the swings
 * @param periodic whether they repeat exactly, as flutter does and fibrillation does not
 */
public record Oscillation(double hertz, boolean periodic) {

  public static final int SPAN = 3 * Strip.RATE_HZ;
  public static final Oscillation NONE = new Oscillation(0, false);

  /**
   * @param steepness mean square over squared mean of the slope: 1.2 for a sine, 3 to 15 for beats
   * @param othersSteepness the same, which no other lead may pass
   * @param reversal the slope's correlation with itself half a swing later
   */
  private record Bounds(
      double steepness, double othersSteepness, double bandShare, double reversal) {}

  private static final Bounds TO_START = new Bounds(1.9, 2.3, 0.65, -0.4);
  private static final Bounds TO_GO_ON = new Bounds(2.1, 2.7, 0.4, -0.3);

  private static final double DEAD_MICROVOLTS = 10;
  private static final double LEAST_MICROVOLTS = 45;

  /** The weakest half second against the strongest. An artefact comes in bursts. */
  private static final double EVENNESS = 0.25;

  private static final double PERIODIC = 0.85;
  private static final double SLOWEST_HZ = 2.2;
  private static final double FASTEST_HZ = 8.5;

  /** The swings are judged at a quarter of the rate. */
  private static final int LENGTH = SPAN / 4;

  private static final double RATE_HZ = Strip.RATE_HZ / 4.0;
  private static final double[] TAPER =
      IntStream.range(0, LENGTH)
          .mapToDouble(i -> 1 - StrictMath.cos(2 * Math.PI * i / (LENGTH - 1)))
          .toArray();

  /** Judges the last three seconds held. Less is asked of an oscillation that has begun. */
  public static Oscillation atEndOf(SampleBuffer signal, int leadsOff, boolean begun) {
    Bounds bounds = begun ? TO_GO_ON : TO_START;
    int from = signal.offset(signal.end() - SPAN);
    double[] steepness = new double[signal.leadCount()];
    for (int lead = 0; lead < steepness.length && from >= 0; lead++) {
      steepness[lead] = (leadsOff & (1 << lead)) != 0 ? 0 : steepness(signal.lead(lead), from);
      if (steepness[lead] > bounds.othersSteepness()) {
        return NONE;
      }
    }
    Oscillation found = NONE;
    for (int lead = 0; lead < steepness.length && !found.isPresent(); lead++) {
      if (steepness[lead] > 0 && steepness[lead] < bounds.steepness()) {
        found = inLead(slowed(signal.lead(lead), from), bounds);
      }
    }
    return found;
  }

  public boolean isPresent() {
    return hertz > 0;
  }

  /** 0 for a lead with next to nothing in it. */
  private static double steepness(float[] x, int from) {
    float size = 0;
    float sum = 0;
    float squares = 0;
    int count = 0;
    for (int i = from; i + 5 < from + SPAN; i += 2) {
      float slope = x[i + 4] + x[i + 5] - x[i] - x[i + 1];
      size += Math.abs(x[i]);
      sum += Math.abs(slope);
      squares += slope * slope;
      count++;
    }
    return size < DEAD_MICROVOLTS * count || sum == 0 ? 0 : squares * count / (sum * sum);
  }

  private static double[] slowed(float[] x, int from) {
    double[] slow = new double[LENGTH];
    Arrays.setAll(
        slow,
        i ->
            (x[from + 4 * i] + x[from + 4 * i + 1] + x[from + 4 * i + 2] + x[from + 4 * i + 3])
                / 4);
    double mean = Arrays.stream(slow).average().orElseThrow();
    Arrays.setAll(slow, i -> slow[i] - mean);
    return slow;
  }

  private static Oscillation inLead(double[] x, Bounds bounds) {
    double[] sizes = new double[6];
    for (int i = 0; i < LENGTH; i++) {
      sizes[i * sizes.length / LENGTH] += Math.abs(x[i]) / LENGTH;
    }
    var size = Arrays.stream(sizes).summaryStatistics();
    if (size.getSum() < LEAST_MICROVOLTS || size.getMin() < EVENNESS * size.getMax()) {
      return NONE;
    }
    double[] slope = new double[LENGTH - 2];
    Arrays.setAll(slope, i -> x[i + 2] - x[i]);
    int longestLag = (int) (RATE_HZ / SLOWEST_HZ);
    var likeness =
        IntStream.rangeClosed(3, longestLag)
            .mapToDouble(lag -> correlation(slope, lag))
            .summaryStatistics();
    if (likeness.getMin() > bounds.reversal()) {
      return NONE;
    }
    Arrays.setAll(x, i -> x[i] * TAPER[i]);
    double step = RATE_HZ / 256;
    double band = 0;
    double peak = 0;
    double peakHz = 0;
    for (double hertz = SLOWEST_HZ; hertz <= FASTEST_HZ; hertz += step) {
      double power = powerAt(x, hertz);
      band += power;
      peakHz = power > peak ? hertz : peakHz;
      peak = Math.max(peak, power);
    }
    double all = 128 * Arrays.stream(x).map(value -> value * value).sum();
    return band > bounds.bandShare() * all
        ? new Oscillation(peakHz, likeness.getMax() > PERIODIC)
        : NONE;
  }

  private static double correlation(double[] x, int lag) {
    double product = 0;
    double energy = 0;
    for (int i = lag; i < x.length; i++) {
      product += x[i] * x[i - lag];
      energy += x[i] * x[i] + x[i - lag] * x[i - lag];
    }
    return 2 * product / energy;
  }

  /** By Goertzel's recurrence. */
  private static double powerAt(double[] x, double hertz) {
    double factor = 2 * StrictMath.cos(2 * Math.PI * hertz / RATE_HZ);
    double last = 0;
    double before = 0;
    for (double value : x) {
      double next = value + factor * last - before;
      before = last;
      last = next;
    }
    return last * last + before * before - factor * last * before;
  }
}
