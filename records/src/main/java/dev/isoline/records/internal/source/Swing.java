package dev.isoline.records.internal.source;

import dev.isoline.ecg.Chunk;
import java.util.Arrays;
import java.util.List;

/** Gathers how far one signal swings from trough to peak, in the file's own numbers. */
public final class Swing {

  /** Holds a QRS at any rate that is read without being divided. */
  private static final int WINDOW_SAMPLES = 2048;

  private static final int MAX_WINDOWS = 4096;

  private final double[] ranges = new double[MAX_WINDOWS + 1];
  private double step;
  private int windows;
  private int inWindow;
  private double low = Double.POSITIVE_INFINITY;
  private double high = Double.NEGATIVE_INFINITY;
  private double lowest = Double.POSITIVE_INFINITY;
  private double previous = Double.NaN;
  private boolean whole = true;
  private boolean stepsByOne;

  /** The swing of some channels over a source's first blocks, in the source's microvolts. */
  public static List<Swing> of(Source source, List<Integer> channels, int blocks) {
    List<Swing> swings = channels.stream().map(channel -> new Swing()).toList();
    Source.Pass pass = source.read(channels);
    for (int n = 0; n < blocks; n++) {
      Source.Block block = pass.next();
      for (int lead = 0; block != null && lead < swings.size(); lead++) {
        Swing swing = swings.get(lead);
        double scale = block.microvoltsPerCount()[lead];
        swing.step = Math.abs(scale);
        for (int count : block.counts()[lead]) {
          swing.add(count == Chunk.MISSING ? Double.NaN : count * scale);
        }
      }
    }
    return swings;
  }

  /** The size of one count, for a swing that was taken from a source. */
  double step() {
    return step;
  }

  public void add(double value) {
    if (Double.isNaN(value) || windows == MAX_WINDOWS) {
      return;
    }
    low = Math.min(low, value);
    high = Math.max(high, value);
    lowest = Math.min(lowest, value);
    whole &= value == Math.rint(value);
    stepsByOne |= Math.abs(value - previous) == 1;
    previous = value;
    if (++inWindow == WINDOW_SAMPLES) {
      if (high > low) {
        ranges[windows++] = high - low;
      }
      inWindow = 0;
      low = Double.POSITIVE_INFINITY;
      high = Double.NEGATIVE_INFINITY;
    }
  }

  public boolean isEmpty() {
    return Double.isNaN(previous);
  }

  /** The median over the stretches that are not flat; 0 if all are. */
  public double typical() {
    if (windows == 0) {
      return high > low ? high - low : 0;
    }
    double[] sorted = Arrays.copyOf(ranges, windows);
    Arrays.sort(sorted);
    return sorted[windows / 2];
  }

  /** Whole numbers that never fall below zero, or span few steps, may be a converter's counts. */
  boolean mayBeCounts() {
    return whole && stepsByOne && (lowest >= 0 || typical() < 600);
  }
}
