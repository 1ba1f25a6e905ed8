package dev.isoline.ecg.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Detector;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The detector of Pan and Tompkins (1985). The peaks of the {@link IntegratedSignal} go to {@link
 * PanTompkinsRules}.
 *
 * <p>Departures: the band-pass is a Butterworth filter, so that its edges can be tuned; the squares
 * of all leads are summed; and peaks are compared as amplitudes, not as powers, so that a large
 * ectopic beat does not hide the normal ones.
 */
final class PanTompkins implements Detector {

  /** How far the band-passed signal lags the window. */
  private static final int FILTER_DELAY = SampleCounts.ofMillis(16);

  /** A complex is looked for this far to either side of the middle of the moving window. */
  private static final int HALF_COMPLEX = SampleCounts.ofMillis(80);

  private final SignalWindow window;
  private final IntegratedSignal signal;
  private final PanTompkinsRules rules;

  /** The last peak, held until no higher one can follow within the refractory time. */
  private @Nullable IntegratedPeak held;

  private @Nullable Settings settings;

  /** The values of one parameter set, looked up once. */
  private record Settings(
      ParameterSet source,
      BandPass bandPass,
      double integrationMillis,
      int refractory,
      double minAmplitude) {
    static Settings of(ParameterSet set) {
      return new Settings(
          set,
          new BandPass(set.get(DetectorParameters.LOW_CUT), set.get(DetectorParameters.HIGH_CUT)),
          set.get(DetectorParameters.INTEGRATION),
          SampleCounts.ofMillis(set.get(DetectorParameters.REFRACTORY)),
          set.get(DetectorParameters.MIN_AMPLITUDE));
    }
  }

  PanTompkins(int leads) {
    window = new SignalWindow(leads, IntegratedSignal.HISTORY);
    signal = new IntegratedSignal(leads);
    rules = new PanTompkinsRules();
  }

  PanTompkins(StateReader in) {
    window = new SignalWindow(in, IntegratedSignal.HISTORY);
    signal = new IntegratedSignal(in, window.leads());
    held = in.readBoolean() ? IntegratedPeak.read(in) : null;
    rules = new PanTompkinsRules(in);
  }

  @Override
  public void save(StateWriter out) {
    window.save(out);
    signal.save(out);
    out.writeBoolean(held != null);
    if (held != null) {
      held.save(out);
    }
    rules.save(out);
  }

  @Override
  public void accept(Block block, ParameterSet parameters, LongConsumer marks) {
    findPeaks(block, use(parameters), marks);
    rules.advanceTo(nextPeakIndex(), marks);
  }

  @Override
  public void finish(ParameterSet parameters, LongConsumer marks) {
    long endIndex = window.indexOf(window.length());
    findPeaks(window.levelContinuation(), use(parameters), marks);
    release(marks);
    rules.finish(endIndex, marks);
  }

  @Override
  public long settledIndex() {
    return rules.earliestOpenIndex(nextPeakIndex()) - HALF_COMPLEX;
  }

  private Settings use(ParameterSet parameters) {
    if (settings == null || !settings.source().equals(parameters)) {
      settings = Settings.of(parameters);
      rules.use(parameters);
    }
    return settings;
  }

  /** No peak that the rules are yet to get lies before this. */
  private long nextPeakIndex() {
    return held == null ? scannedIndex() : held.index();
  }

  private long scannedIndex() {
    return window.indexOf(window.length() - IntegratedSignal.unscannedSamples() - FILTER_DELAY);
  }

  private void findPeaks(Block block, Settings now, LongConsumer marks) {
    window.add(block);
    signal.update(window, now.bandPass(), now.integrationMillis());
    signal.addTo(rules.trace(), scannedIndex());
    float floor = signal.floor();
    for (int step = signal.firstPeak(); step < signal.end(); step = signal.peakAfter(step)) {
      int middle = step * IntegratedSignal.STRIDE - FILTER_DELAY;
      long index = window.indexOf(middle);
      if (held != null && index - held.index() >= now.refractory()) {
        release(marks);
      }
      int from = middle - HALF_COMPLEX;
      int to = middle + HALF_COMPLEX + 1;
      float amplitude = signal.amplitudeAt(step);
      if ((held == null || amplitude > held.integrated())
          && window.spans(from, to, now.minAmplitude())) {
        var peak =
            new IntegratedPeak(
                index,
                amplitude,
                signal.filteredAround(step),
                signal.slopeAround(step),
                floor,
                Deflections.unmeasured(index));
        held = rules.isOnlyNoise(peak) ? peak : peak.with(Deflections.in(window, from, to));
      }
    }
    if (held != null && scannedIndex() - held.index() >= now.refractory()) {
      release(marks);
    }
  }

  private void release(LongConsumer marks) {
    if (held != null) {
      rules.accept(held, marks);
      held = null;
    }
  }
}
