package dev.isoline.ecg.qrs;

import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * The filters of Pan and Tompkins over a {@link SignalWindow}: band-pass, slope, square and moving
 * window. They take every second sample, which is enough after the hum filter; a step is one of
 * those, counted from the window's start.
 */
final class IntegratedSignal {

  static final int STRIDE = BandPass.STRIDE;
  static final int RATE_HZ = BandPass.RATE_HZ;

  /** A peak is the highest point within this many steps, which also hold its complex. */
  private static final int PEAK_REACH = steps(80);

  /** The moving window is centred, so a change of its width moves no peak across a block's edge. */
  private static final int WINDOW_REACH = steps(DetectorParameters.INTEGRATION.max() / 2);

  private static final int MARGIN = WINDOW_REACH + PEAK_REACH;
  private static final int KEPT = 2 * MARGIN;

  /** The samples from before each block that the window must hold. */
  static final int HISTORY = STRIDE * KEPT;

  private final double[][] filterStates;
  private final float[] power = new float[KEPT + Block.LENGTH / STRIDE];
  private final float[] slopePower = new float[power.length];
  private final float[] integrated = new float[power.length];
  private int length = KEPT;
  private boolean started;

  IntegratedSignal(int leads) {
    filterStates = new double[leads][BandPass.STATE];
  }

  IntegratedSignal(StateReader in, int leads) {
    filterStates = new double[leads][];
    Arrays.setAll(filterStates, lead -> in.readDoubles());
    System.arraycopy(in.readFloats(), 0, power, 0, KEPT);
    System.arraycopy(in.readFloats(), 0, slopePower, 0, KEPT);
    started = in.readBoolean();
  }

  void save(StateWriter out) {
    Arrays.stream(filterStates).forEach(out::writeDoubles);
    out.writeFloats(power, length - KEPT, length).writeFloats(slopePower, length - KEPT, length);
    out.writeBoolean(started);
  }

  private static int steps(double millis) {
    return (int) Math.ceil(millis * RATE_HZ / 1000);
  }

  /** Filters the block that the window has just taken. */
  void update(SignalWindow window, BandPass bandPass, double integrationMillis) {
    System.arraycopy(power, length - KEPT, power, 0, KEPT);
    System.arraycopy(slopePower, length - KEPT, slopePower, 0, KEPT);
    length = window.length() / STRIDE;
    Arrays.fill(power, KEPT, length, 0);
    Arrays.fill(slopePower, KEPT, length, 0);
    for (int lead = 0; lead < window.leads(); lead++) {
      float[] x = window.microvolts(lead);
      if (!started) {
        BandPass.settle(filterStates[lead], x[0]);
      }
      bandPass.addSquares(x, KEPT, length, filterStates[lead], power, slopePower);
    }
    started = true;
    integrate(steps(integrationMillis));
  }

  private void integrate(int width) {
    int before = width / 2;
    int after = width - before - 1;
    float scale = 1f / width;
    // Sums start afresh with each block, so rounding errors cannot build up.
    double sum = 0;
    for (int i = WINDOW_REACH - before; i < WINDOW_REACH + after; i++) {
      sum += slopePower[i];
    }
    for (int i = WINDOW_REACH; i < length - WINDOW_REACH; i++) {
      float entering = slopePower[i + after];
      integrated[i] = ((float) sum + entering) * scale;
      sum += (double) entering - slopePower[i - before];
    }
  }

  int firstPeak() {
    return Peaks.next(integrated, MARGIN, end(), PEAK_REACH);
  }

  int peakAfter(int step) {
    return Peaks.next(integrated, step + PEAK_REACH, end(), PEAK_REACH);
  }

  /** Peaks from this step on are left for the next block. */
  int end() {
    return length - MARGIN;
  }

  /** How many samples at the window's end lie beyond {@link #end}. */
  static int unscannedSamples() {
    return STRIDE * MARGIN;
  }

  void addTo(IntegratedTrace trace, long endIndex) {
    trace.add(integrated, MARGIN, end(), endIndex);
  }

  float amplitudeAt(int step) {
    return (float) Math.sqrt(integrated[step]);
  }

  float filteredAround(int step) {
    return (float) Math.sqrt(Peaks.max(power, step - PEAK_REACH, step + PEAK_REACH + 1));
  }

  float slopeAround(int step) {
    return (float) Math.sqrt(Peaks.max(slopePower, step - PEAK_REACH, step + PEAK_REACH + 1));
  }

  /** About the lower quartile of the amplitude: the third lowest of a point every 100 ms. */
  float floor() {
    float lowest = Float.MAX_VALUE;
    float second = lowest;
    float third = lowest;
    for (int i = WINDOW_REACH; i < length - WINDOW_REACH; i += WINDOW_REACH) {
      third = Math.min(third, Math.max(second, integrated[i]));
      second = Math.min(second, Math.max(lowest, integrated[i]));
      lowest = Math.min(lowest, integrated[i]);
    }
    return (float) Math.sqrt(Math.max(0, third == Float.MAX_VALUE ? lowest : third));
  }
}
