package dev.isoline.ecg.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which peaks are beats, as Pan and Tompkins do: a pair of thresholds on the integrated
 * signal and a pair on the band-passed one, a search back with the lower of each pair when a beat
 * is overdue, and a slope test for T waves.
 *
 * <p>Departures: the levels are learned from the first seconds that have any peaks, which are then
 * judged too, and learned again whenever no beat comes for as long. Thresholds are not halved in an
 * irregular rhythm, since noise makes the rhythm irregular.
 */
final class PanTompkinsRules {

  private static final int LEARNING = SampleCounts.ofMillis(3000);

  /** Peaks this soon after a beat say nothing about the size of the next. */
  private static final int REPOLARISATION = SampleCounts.ofMillis(500);

  /** Learning needs a peak that stands this many times above its surroundings. */
  private static final float MIN_CONTRAST = 3;

  /** Learning again goes no lower than this share of the proven level. */
  private static final float MIN_SHARE_OF_PROVEN = 0.08f;

  /**
   * The same for peaks blunter than the beats were, so that the P waves of a standstill stay out.
   */
  private static final float MIN_SHARE_IF_BLUNT = 0.35f;

  private static final float BLUNT = 0.85f;

  /** Only beats that stand out this much prove a level; the peaks of lasting noise do not. */
  private static final float PROVING_CONTRAST = 6;

  private static final double PROVEN_HALF_LIFE = SampleCounts.ofMillis(20_000);

  /** A fitted level is at least this share of the second highest peak. */
  private static final float MIN_SHARE_OF_SECOND = 0.7f;

  private static final long NEVER = Long.MIN_VALUE / 2;

  private final Levels integrated;
  private final Levels filtered;
  private final RrAverages rr;
  private final Polarity polarity;
  private final IntegratedTrace trace;

  /** Peaks since the last beat that a search back or learning may yet take. */
  private final List<IntegratedPeak> open = new ArrayList<>();

  private long lastBeat = NEVER;
  private float lastSlope;

  /** A slow average of the beats' integrated peaks, which a burst of artefacts cannot raise. */
  private float proven;

  private float provenSharpness;

  private float thresholdShare;
  private float searchBackShare;
  private double searchBackAfter;
  private int tWaveWindow;
  private float tWaveSlope;
  private boolean genetic;

  /** The running signal and noise levels of one signal. */
  private static final class Levels {
    float signal;
    float noise;

    float threshold(float share) {
      return noise + share * (signal - noise);
    }

    void addBeat(float peak, float weight) {
      signal += weight * (Math.min(peak, 2 * signal) - signal);
    }

    void addNoise(float peak) {
      noise += (Math.min(peak, signal) - noise) / 8;
    }
  }

  PanTompkinsRules() {
    integrated = new Levels();
    filtered = new Levels();
    rr = new RrAverages();
    polarity = new Polarity();
    trace = new IntegratedTrace();
  }

  PanTompkinsRules(StateReader in) {
    integrated = new Levels();
    filtered = new Levels();
    for (Levels levels : List.of(integrated, filtered)) {
      levels.signal = in.readFloat();
      levels.noise = in.readFloat();
    }
    rr = new RrAverages(in);
    polarity = new Polarity(in);
    trace = new IntegratedTrace(in);
    for (int count = in.readInt(); count > 0; count--) {
      open.add(IntegratedPeak.read(in));
    }
    lastBeat = in.readLong();
    lastSlope = in.readFloat();
    proven = in.readFloat();
    provenSharpness = in.readFloat();
  }

  void save(StateWriter out) {
    for (Levels levels : List.of(integrated, filtered)) {
      out.writeFloat(levels.signal).writeFloat(levels.noise);
    }
    rr.save(out);
    polarity.save(out);
    trace.save(out);
    out.writeInt(open.size());
    open.forEach(peak -> peak.save(out));
    out.writeLong(lastBeat).writeFloat(lastSlope).writeFloat(proven).writeFloat(provenSharpness);
  }

  IntegratedTrace trace() {
    return trace;
  }

  void use(ParameterSet parameters) {
    genetic = parameters.text(DetectorParameters.LEARNING).equals(DetectorParameters.GENETIC);
    thresholdShare = (float) parameters.get(DetectorParameters.THRESHOLD);
    searchBackShare = (float) parameters.get(DetectorParameters.SEARCH_BACK_THRESHOLD);
    searchBackAfter = parameters.get(DetectorParameters.SEARCH_BACK_AFTER);
    tWaveWindow = SampleCounts.ofMillis(parameters.get(DetectorParameters.T_WAVE_WINDOW));
    tWaveSlope = (float) parameters.get(DetectorParameters.T_WAVE_SLOPE);
  }

  void accept(IntegratedPeak peak, LongConsumer marks) {
    advanceTo(peak.index(), marks);
    judge(peak, marks);
  }

  /** Every peak before this index has been given. */
  void advanceTo(long index, LongConsumer marks) {
    searchBack(index, marks);
    while (!open.isEmpty() && index - open.get(0).index() > LEARNING) {
      if (!learn(marks) && !open.isEmpty()) {
        open.remove(0);
      }
    }
  }

  void finish(long endIndex, LongConsumer marks) {
    if (!hasLearned()) {
      learn(marks);
    }
    advanceTo(endIndex, marks);
  }

  /** The first peak that may yet become a beat, given the first that is yet to come. */
  long earliestOpenIndex(long nextIndex) {
    return open.isEmpty() ? nextIndex : open.get(0).index();
  }

  /** Whether a peak is well below all that a search back or learning could take. */
  boolean isOnlyNoise(IntegratedPeak peak) {
    return hasLearned()
        && !passes(peak, 0.9f * searchBackShare)
        && peak.integrated() < 0.9 * lowestLearnable(peak);
  }

  private boolean hasLearned() {
    return integrated.signal > 0;
  }

  private void judge(IntegratedPeak peak, LongConsumer marks) {
    if (!hasLearned()) {
      open.add(peak);
    } else if (passes(peak, 1) && !isTWave(peak)) {
      open.clear();
      addBeat(peak, 0.125f, marks);
    } else {
      integrated.addNoise(peak.integrated());
      filtered.addNoise(peak.filtered());
      if (!isTWave(peak)
          && (passes(peak, searchBackShare) || peak.integrated() >= lowestLearnable(peak))) {
        open.add(peak);
      }
    }
  }

  private boolean passes(IntegratedPeak peak, float share) {
    return peak.integrated() > share * integrated.threshold(thresholdShare)
        && peak.filtered() > share * filtered.threshold(thresholdShare);
  }

  private boolean isTWave(IntegratedPeak peak) {
    return peak.index() - lastBeat < tWaveWindow && peak.slope() < tWaveSlope * lastSlope;
  }

  private void searchBack(long index, LongConsumer marks) {
    while (hasLearned() && index - lastBeat > searchBackAfter * rr.expected()) {
      IntegratedPeak best = null;
      for (IntegratedPeak peak : open) {
        if (passes(peak, searchBackShare) && !isTWave(peak) && isHigher(peak, best)) {
          best = peak;
        }
      }
      if (best == null) {
        return;
      }
      open.subList(0, open.indexOf(best) + 1).clear();
      addBeat(best, 0.25f, marks);
    }
  }

  private static boolean isHigher(IntegratedPeak peak, @Nullable IntegratedPeak other) {
    return other == null || peak.integrated() > other.integrated();
  }

  private void addBeat(IntegratedPeak peak, float weight, LongConsumer marks) {
    integrated.addBeat(peak.integrated(), weight);
    filtered.addBeat(peak.filtered(), weight);
    if (peak.index() - lastBeat < LEARNING) {
      rr.add((int) (peak.index() - lastBeat));
    }
    if (peak.index() - lastBeat < LEARNING && peak.integrated() > PROVING_CONTRAST * peak.floor()) {
      proven += (Math.min(peak.integrated(), integrated.signal) - proven) / 16;
      provenSharpness += (peak.sharpness() - provenSharpness) / (provenSharpness == 0 ? 1 : 16);
    }
    lastBeat = peak.index();
    lastSlope = Math.min(peak.slope(), 2 * integrated.signal * peak.slope() / peak.integrated());
    marks.accept(polarity.mark(peak.deflections()));
  }

  private double lowestLearnable(IntegratedPeak peak) {
    boolean blunt = peak.sharpness() < BLUNT * provenSharpness;
    double lowest = (blunt ? MIN_SHARE_IF_BLUNT : MIN_SHARE_OF_PROVEN) * proven;
    long silence = peak.index() - lastBeat;
    return silence < LEARNING ? lowest : lowest * StrictMath.pow(0.5, silence / PROVEN_HALF_LIFE);
  }

  /** Very slow or irregular beats fit no square wave, so the two highest peaks bound the fit. */
  private float fittedLevel(IntegratedPeak highest) {
    float amplitude = trace.fittedAmplitude(lastBeat + REPOLARISATION);
    if (amplitude <= MIN_CONTRAST * highest.floor()) {
      return highest.integrated();
    }
    for (IntegratedPeak peak : open) {
      if (peak.index() != highest.index()) {
        amplitude = Math.max(amplitude, MIN_SHARE_OF_SECOND * peak.integrated());
      }
    }
    return Math.min(amplitude, highest.integrated());
  }

  /** Sets the levels from the open peaks and judges those again; false if they show no beat. */
  private boolean learn(LongConsumer marks) {
    IntegratedPeak highest = null;
    for (IntegratedPeak peak : open) {
      if (peak.index() - lastBeat > REPOLARISATION
          && peak.integrated() > MIN_CONTRAST * peak.floor()
          && isHigher(peak, highest)) {
        highest = peak;
      }
    }
    if (highest == null) {
      return false;
    }
    float filteredPerIntegrated = highest.filtered() / highest.integrated();
    integrated.signal = genetic ? fittedLevel(highest) : highest.integrated();
    integrated.noise = highest.floor();
    filtered.signal = integrated.signal * filteredPerIntegrated;
    filtered.noise = integrated.noise * filteredPerIntegrated;

    List<IntegratedPeak> again = List.copyOf(open);
    long beatBefore = lastBeat;
    open.clear();
    for (IntegratedPeak peak : again) {
      if (peak.index() - beatBefore > REPOLARISATION) {
        searchBack(peak.index(), marks);
        judge(peak, marks);
      }
    }
    return lastBeat != beatBefore;
  }
}
