package dev.isoline.ecg.internal.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.internal.qrs.WaveletPairs.Findings;
import dev.isoline.ecg.internal.qrs.WaveletPairs.Pair;
import dev.isoline.ecg.internal.stage.StateReader;
import dev.isoline.ecg.internal.stage.StateWriter;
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
  private static final int T_WAVE_WINDOW = Samples.ofMillis(500);
  private static final int LEARNING = Samples.ofMillis(2000);
  private static final int LONGEST_WAIT = Samples.ofMillis(3000);

  private final double[] meanSquares;
  private final RrAverages rr;
  private final Polarity polarity;

  /** Pairs not judged yet, and those since the last beat that a search back may take. */
  private final List<Pair> waiting = new ArrayList<>();

  private final List<Pair> weak = new ArrayList<>();
  private long samplesSeen;
  private @Nullable Pair lastBeat;

  private int refractory;
  private double tWaveSize;
  private double tWaveSharpness;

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
    lastBeat = in.readBoolean() ? Pair.read(in) : null;
  }

  void save(StateWriter out) {
    rr.save(out.writeDoubles(meanSquares));
    polarity.save(out);
    for (List<Pair> pairs : List.of(waiting, weak)) {
      out.writeInt(pairs.size());
      pairs.forEach(pair -> pair.save(out));
    }
    out.writeLong(samplesSeen).writeBoolean(lastBeat != null);
    if (lastBeat != null) {
      lastBeat.save(out);
    }
  }

  void accept(Findings findings, boolean last, ParameterSet parameters, LongConsumer marks) {
    refractory = Samples.ofMillis(parameters.get(DetectorParameters.REFPER));
    tWaveSize = parameters.get(DetectorParameters.THRES1);
    tWaveSharpness = parameters.get(DetectorParameters.THRES2);
    samplesSeen += findings.samples();
    double span =
        Math.min(samplesSeen, Samples.ofMillis(1000 * parameters.get(DetectorParameters.NSAMP)));
    for (int scale = 0; scale < meanSquares.length; scale++) {
      meanSquares[scale] +=
          (findings.sumsOfSquares()[scale] - findings.samples() * meanSquares[scale]) / span;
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
    if (strength < SEARCH_BACK_SHARE || belongsToLastBeat(pair)) {
      return;
    }
    for (Pair rival : waiting) {
      if (rival.index() - pair.index() < refractory && strength(rival) > strength) {
        return;
      }
    }
    if (strength < 1) {
      weak.add(pair);
    } else {
      weak.clear();
      take(pair, marks);
    }
  }

  /** The least share of a threshold that the pair reaches. */
  private double strength(Pair pair) {
    double strength = pair.partner() / (PARTNER_THRESHOLD * Math.sqrt(meanSquares[2]));
    for (int scale = 0; scale < THRESHOLDS.length; scale++) {
      strength =
          Math.min(
              strength, pair.moduli()[scale] / (THRESHOLDS[scale] * Math.sqrt(meanSquares[scale])));
    }
    return strength;
  }

  private boolean belongsToLastBeat(Pair pair) {
    if (lastBeat == null) {
      return false;
    }
    long since = pair.index() - lastBeat.index();
    boolean smallAndBlunt =
        pair.moduli()[1] < tWaveSize * lastBeat.moduli()[1]
            && sharpness(pair) < tWaveSharpness * sharpness(lastBeat);
    return since < refractory || (since < T_WAVE_WINDOW && smallAndBlunt);
  }

  private static double sharpness(Pair pair) {
    return pair.moduli()[1] / pair.moduli()[3];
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
      weak.removeIf(this::belongsToLastBeat);
    }
  }

  private void take(Pair beat, LongConsumer marks) {
    if (lastBeat != null && beat.index() - lastBeat.index() < LONGEST_WAIT) {
      rr.add((int) (beat.index() - lastBeat.index()));
    }
    lastBeat = beat;
    marks.accept(polarity.mark(beat.deflections()));
  }
}
