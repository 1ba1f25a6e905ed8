package dev.isoline.ecg.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.qrs.WaveletPairs.Findings;
import dev.isoline.ecg.qrs.WaveletPairs.Pair;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Decides which pairs of slopes are beats, for {@link WaveletDetector}. */
final class WaveletRules {

  /** Each scale's threshold, in units of its root mean square. */
  private static final double[] THRESHOLDS = {2, 2, 2, 1};

  private static final double PARTNER_THRESHOLD = 0.5;
  private static final double SEARCH_BACK_SHARE = 0.5;
  private static final double SEARCH_BACK_AFTER_RR = 1.5;
  private static final int SURE_T_WAVE_WINDOW = SampleCounts.ofMillis(360);
  private static final double SURE_T_WAVE_SLOPE = 0.4;
  private static final int LEARNING = SampleCounts.ofMillis(2000);
  private static final int LONGEST_WAIT = SampleCounts.ofMillis(3000);

  /** One huge artefact would blind the thresholds for many spans, so silence starts them afresh. */
  private static final int RESTART_AFTER = SampleCounts.ofMillis(10_000);

  private final double[] meanSquares;
  private final RrAverages rr;
  private final Polarity polarity;

  /** Pairs not judged yet, and those since the last beat that a search back may take. */
  private final List<Pair> waiting = new ArrayList<>();

  private final List<Pair> weak = new ArrayList<>();
  private long samplesSeen;
  private float usualSlope;
  private @Nullable Pair lastBeat;

  private int refractory;
  private double tWaveWindow;
  private double tWaveSlope;
  private final double[] inverseRms = new double[WaveletPairs.SCALES];

  WaveletRules() {
    meanSquares = new double[WaveletPairs.SCALES];
    rr = new RrAverages();
    polarity = new Polarity();
  }

  WaveletRules(StateReader in) {
    meanSquares = in.readDoubles();
    rr = new RrAverages(in);
    polarity = new Polarity(in);
    for (List<Pair> pairs : List.of(waiting, weak)) {
      for (int count = in.readInt(); count > 0; count--) {
        pairs.add(Pair.read(in));
      }
    }
    samplesSeen = in.readLong();
    usualSlope = in.readFloat();
    lastBeat = in.readBoolean() ? Pair.read(in) : null;
  }

  void save(StateWriter out) {
    rr.save(out.writeDoubles(meanSquares));
    polarity.save(out);
    for (List<Pair> pairs : List.of(waiting, weak)) {
      out.writeInt(pairs.size());
      pairs.forEach(pair -> pair.save(out));
    }
    out.writeLong(samplesSeen).writeFloat(usualSlope).writeBoolean(lastBeat != null);
    if (lastBeat != null) {
      lastBeat.save(out);
    }
  }

  void accept(Findings findings, boolean last, ParameterSet parameters, LongConsumer marks) {
    refractory = SampleCounts.ofMillis(parameters.get(DetectorParameters.REFPER));
    tWaveWindow = parameters.get(DetectorParameters.THRES1);
    tWaveSlope = parameters.get(DetectorParameters.THRES2);
    if (samplesSeen > RESTART_AFTER
        && (lastBeat == null || findings.scannedIndex() - lastBeat.index() > RESTART_AFTER)) {
      samplesSeen = 0;
      usualSlope = 0;
      weak.clear();
    }
    samplesSeen += findings.samples();
    double span =
        Math.min(
            samplesSeen, SampleCounts.ofMillis(1000 * parameters.get(DetectorParameters.NSAMP)));
    for (int scale = 0; scale < meanSquares.length; scale++) {
      meanSquares[scale] +=
          (findings.sumsOfSquares()[scale] - findings.samples() * meanSquares[scale]) / span;
      inverseRms[scale] = 1 / Math.sqrt(meanSquares[scale] + 1e-6);
    }
    waiting.addAll(findings.pairs());
    if (samplesSeen < LEARNING && !last) {
      return;
    }
    while (!waiting.isEmpty()
        && (last || waiting.get(0).index() + refractory <= findings.scannedIndex())) {
      Pair pair = waiting.remove(0);
      searchBack(pair.index(), marks);
      judge(pair, marks);
    }
    searchBack(waiting.isEmpty() ? findings.scannedIndex() : waiting.get(0).index(), marks);
    weak.removeIf(pair -> findings.scannedIndex() - pair.index() > LONGEST_WAIT);
  }

  long earliestOpenIndex(long nextIndex) {
    List<Pair> earliest = weak.isEmpty() ? waiting : weak;
    return earliest.isEmpty() ? nextIndex : earliest.get(0).index();
  }

  private void judge(Pair pair, LongConsumer marks) {
    double strength = strength(pair);
    if (strength < SEARCH_BACK_SHARE || isRefractory(pair)) {
      return;
    }
    for (Pair rival : waiting) {
      if (rival.index() - pair.index() < refractory && strength(rival) > strength) {
        return;
      }
    }
    if (strength >= 1 && !mayBeTWave(pair)) {
      weak.clear();
      take(pair, marks);
    } else if (!isTWave(pair)) {
      weak.add(pair);
    }
  }

  /** The least share of a threshold that the pair reaches. */
  private double strength(Pair pair) {
    double strength = pair.partner() * inverseRms[2] / PARTNER_THRESHOLD;
    for (int scale = 0; scale < THRESHOLDS.length; scale++) {
      strength = Math.min(strength, pair.moduli()[scale] * inverseRms[scale] / THRESHOLDS[scale]);
    }
    return strength;
  }

  private long sinceBeat(Pair pair) {
    return lastBeat == null ? LONGEST_WAIT : pair.index() - lastBeat.index();
  }

  private boolean isRefractory(Pair pair) {
    return sinceBeat(pair) < refractory;
  }

  /** Early and less steep than beats are: taken only if no better beat comes in time. */
  private boolean mayBeTWave(Pair pair) {
    return sinceBeat(pair) < tWaveWindow * rr.expected() && pair.slope() < tWaveSlope * usualSlope;
  }

  private boolean isTWave(Pair pair) {
    return sinceBeat(pair) < SURE_T_WAVE_WINDOW && pair.slope() < SURE_T_WAVE_SLOPE * usualSlope;
  }

  private void searchBack(long index, LongConsumer marks) {
    while (!weak.isEmpty()
        && lastBeat != null
        && index - lastBeat.index() > SEARCH_BACK_AFTER_RR * rr.expected()) {
      Pair best = weak.get(0);
      for (Pair pair : weak) {
        best = strength(pair) > strength(best) ? pair : best;
      }
      take(best, marks);
      weak.removeIf(this::isRefractory);
    }
  }

  private void take(Pair beat, LongConsumer marks) {
    if (lastBeat != null && beat.index() - lastBeat.index() < LONGEST_WAIT) {
      rr.add((int) (beat.index() - lastBeat.index()));
    }
    usualSlope =
        usualSlope == 0
            ? beat.slope()
            : usualSlope + (Math.min(beat.slope(), 2 * usualSlope) - usualSlope) / 8;
    lastBeat = beat;
    marks.accept(polarity.mark(beat.deflections()));
  }
}
