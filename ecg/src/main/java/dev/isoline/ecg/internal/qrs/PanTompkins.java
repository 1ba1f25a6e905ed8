package dev.isoline.ecg.internal.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.internal.stage.Message.Block;
import dev.isoline.ecg.internal.stage.StateReader;
import dev.isoline.ecg.internal.stage.StateWriter;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The detector of Pan and Tompkins (1985): band-pass, slope, square, moving window. The peaks of
 * the result go to {@link PanTompkinsRules}.
 *
 * <p>Departures: the band-pass is a Butterworth filter, so that its edges can be tuned; the squares
 * of all leads are summed; and peaks are compared as amplitudes, not as powers, so that a large
 * ectopic beat does not hide the normal ones.
 */
final class PanTompkins implements Detector {

  /** How far the band-passed signal lags the window. */
  private static final int FILTER_DELAY = Samples.ofMillis(16);

  /** A complex is looked for this far to either side of the middle of the moving window. */
  private static final int HALF_COMPLEX = Samples.ofMillis(80);

  /** A peak is the highest point within this distance. */
  private static final int PEAK_REACH = Samples.ofMillis(80);

  private static final int LONGEST_WINDOW = Samples.ofMillis(DetectorParameters.INTEGRATION.max());
  private static final int HISTORY = LONGEST_WINDOW + 2 * PEAK_REACH + 1;

  private final SignalWindow window;
  private final double[][] filterStates;
  private final float[] power = new float[HISTORY + Block.LENGTH];
  private final float[] slopePower = new float[HISTORY + Block.LENGTH];
  private final float[] integrated = new float[HISTORY + Block.LENGTH];

  private final PanTompkinsRules rules;
  private BandPass bandPass =
      new BandPass(
          DetectorParameters.LOW_CUT.defaultValue(), DetectorParameters.HIGH_CUT.defaultValue());
  private boolean started;

  /** The last peak, held until no higher one can follow within the refractory time. */
  private @Nullable Peak held;

  /**
   * A peak of the integrated signal.
   *
   * @param index the middle of the moving window, in the run
   * @param floor the integrated signal's usual level around the peak
   */
  record Peak(
      long index,
      float integrated,
      float filtered,
      float slope,
      float floor,
      Deflections deflections) {
    static Peak read(StateReader in) {
      return new Peak(
          in.readLong(),
          in.readFloat(),
          in.readFloat(),
          in.readFloat(),
          in.readFloat(),
          Deflections.read(in));
    }

    float sharpness() {
      return slope / Math.max(filtered, Float.MIN_NORMAL);
    }

    void save(StateWriter out) {
      out.writeLong(index).writeFloat(integrated).writeFloat(filtered).writeFloat(slope);
      deflections.save(out.writeFloat(floor));
    }
  }

  PanTompkins(int leads) {
    window = new SignalWindow(leads, HISTORY);
    filterStates = new double[leads][BandPass.STATE];

    rules = new PanTompkinsRules();
  }

  PanTompkins(StateReader in) {
    window = new SignalWindow(in, HISTORY);
    filterStates = new double[window.leads()][];
    Arrays.setAll(filterStates, lead -> in.readDoubles());

    System.arraycopy(in.readFloats(), 0, power, 0, HISTORY);
    System.arraycopy(in.readFloats(), 0, slopePower, 0, HISTORY);
    started = in.readBoolean();
    held = in.readBoolean() ? Peak.read(in) : null;
    rules = new PanTompkinsRules(in);
  }

  @Override
  public void save(StateWriter out) {
    window.save(out);
    Arrays.stream(filterStates).forEach(out::writeDoubles);
    out.writeFloats(power, 0, HISTORY).writeFloats(slopePower, 0, HISTORY);
    out.writeBoolean(started).writeBoolean(held != null);
    if (held != null) {
      held.save(out);
    }
    rules.save(out);
  }

  @Override
  public void accept(Block block, ParameterSet parameters, LongConsumer marks) {
    rules.use(parameters);
    findPeaks(block, parameters, marks);
    rules.advanceTo(held == null ? scannedIndex() : held.index(), marks);
  }

  @Override
  public void finish(ParameterSet parameters, LongConsumer marks) {
    rules.use(parameters);
    long endIndex = window.indexOf(window.length());
    findPeaks(window.levelContinuation(), parameters, marks);
    release(marks);
    rules.finish(endIndex, marks);
  }

  @Override
  public long settledIndex() {
    long next = held == null ? scannedIndex() : held.index();
    return rules.earliestOpenIndex(next) - HALF_COMPLEX;
  }

  /** No peak that is yet to be found lies before this. */
  private long scannedIndex() {
    return window.indexOf(window.length() - PEAK_REACH - LONGEST_WINDOW / 2 - FILTER_DELAY);
  }

  private void findPeaks(Block block, ParameterSet parameters, LongConsumer marks) {
    window.add(block);
    filter(parameters);
    int width = Samples.ofMillis(parameters.get(DetectorParameters.INTEGRATION));
    integrate(width);
    int refractory = Samples.ofMillis(parameters.get(DetectorParameters.REFRACTORY));
    double minAmplitude = parameters.get(DetectorParameters.MIN_AMPLITUDE);
    float floor = floor();
    // The moving window is centred, so a change of its width moves no peak across a block's edge.
    int end = window.length() - PEAK_REACH - LONGEST_WINDOW / 2;
    rules.trace().add(integrated, end - block.length(), end, scannedIndex());
    for (int i = Peaks.next(integrated, end - block.length(), end, PEAK_REACH);
        i < end;
        i = Peaks.next(integrated, i + PEAK_REACH, end, PEAK_REACH)) {
      long index = window.indexOf(i - FILTER_DELAY);
      if (held != null && index - held.index() >= refractory) {
        release(marks);
      }
      int middle = i - FILTER_DELAY;
      if ((held == null || Math.sqrt(integrated[i]) > held.integrated())
          && window.spans(middle - HALF_COMPLEX, middle + HALF_COMPLEX + 1, minAmplitude)) {
        held = peakAt(i, floor);
      }
    }
    if (held != null && scannedIndex() - held.index() >= refractory) {
      release(marks);
    }
    System.arraycopy(power, block.length(), power, 0, HISTORY);
    System.arraycopy(slopePower, block.length(), slopePower, 0, HISTORY);
  }

  private void release(LongConsumer marks) {
    if (held != null) {
      rules.accept(held, marks);
      held = null;
    }
  }

  private void filter(ParameterSet parameters) {
    bandPass =
        bandPass.withEdges(
            parameters.get(DetectorParameters.LOW_CUT),
            parameters.get(DetectorParameters.HIGH_CUT));
    Arrays.fill(power, HISTORY, power.length, 0);
    Arrays.fill(slopePower, HISTORY, slopePower.length, 0);
    for (int lead = 0; lead < window.leads(); lead++) {
      float[] x = window.microvolts(lead);
      if (!started) {
        BandPass.settle(filterStates[lead], x[0]);
      }
      bandPass.addSquares(x, HISTORY, window.length(), filterStates[lead], power, slopePower);
    }
    started = true;
  }

  private void integrate(int width) {
    int before = width / 2;
    int after = width - before - 1;
    int from = LONGEST_WINDOW / 2;
    float scale = 1f / width;
    double sum = 0;
    for (int i = from - before; i < from + after; i++) {
      sum += slopePower[i];
    }
    for (int i = from; i < window.length() - from; i++) {
      float entering = slopePower[i + after];
      integrated[i] = ((float) sum + entering) * scale;
      sum += (double) entering - slopePower[i - before];
    }
  }

  /** The lower quartile of the integrated signal in the window, as an amplitude. */
  private float floor() {
    int step = Samples.ofMillis(80);
    float[] levels = new float[(window.length() - LONGEST_WINDOW) / step];
    for (int i = 0; i < levels.length; i++) {
      levels[i] = integrated[LONGEST_WINDOW / 2 + i * step];
    }
    Arrays.sort(levels);
    return (float) Math.sqrt(Math.max(0, levels[levels.length / 4]));
  }

  private Peak peakAt(int place, float floor) {
    int from = place - HALF_COMPLEX;
    int to = place + HALF_COMPLEX + 1;
    return new Peak(
        window.indexOf(place - FILTER_DELAY),
        (float) Math.sqrt(integrated[place]),
        (float) Math.sqrt(Peaks.max(power, from, to)),
        (float) Math.sqrt(Peaks.max(slopePower, from, to)),
        floor,
        Deflections.in(window, from - FILTER_DELAY, to - FILTER_DELAY));
  }
}
