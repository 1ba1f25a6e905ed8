package dev.isoline.ecg.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Detector;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.qrs.WaveletPairs.Findings;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;

/**
 * The wavelet detector that Hernando et al. (2014) tune. A beat is a pair of opposite slopes whose
 * moduli pass a threshold at scales 1 to 4, each a multiple of the scale's root mean square over
 * {@code nsamp}. The stronger of two within {@code refper} wins, and an overdue beat is searched
 * for at half the thresholds.
 *
 * <p>Departures: a stream cannot wait for a segment of minutes, so the mean square is a running one
 * with {@code nsamp} as its memory. The paper does not define its two T-wave thresholds; here they
 * say how early and how gentle a wave must be for it to be left to the search back.
 */
public final class WaveletDetector implements Detector {

  private final WaveletPairs pairs;
  private final WaveletRules rules;

  WaveletDetector(int leads) {
    pairs = new WaveletPairs(leads);
    rules = new WaveletRules();
  }

  WaveletDetector(StateReader in) {
    pairs = new WaveletPairs(in);
    rules = new WaveletRules(in);
  }

  /**
   * Transforms a whole run once, and gives its marks for any set that differs from this one in the
   * detector's four parameters alone.
   */
  public static Function<ParameterSet, long[]> prepare(List<Block> blocks, ParameterSet base) {
    var pairs = new WaveletPairs(blocks.get(0).microvolts().length);
    double minAmplitude = base.get(DetectorParameters.MIN_AMPLITUDE);
    List<Findings> found = new ArrayList<>();
    blocks.forEach(block -> found.add(pairs.in(block, minAmplitude)));
    Findings last = pairs.atEnd(minAmplitude);
    Block end = blocks.get(blocks.size() - 1);
    long endIndex = end.first() + end.length();
    return parameters -> {
      var rules = new WaveletRules();
      var marks = new MarkList();
      found.forEach(findings -> rules.accept(findings, false, parameters, marks));
      rules.accept(last, true, parameters, marks);
      return marks.admissible(endIndex);
    };
  }

  @Override
  public void accept(Block block, ParameterSet parameters, LongConsumer marks) {
    rules.accept(
        pairs.in(block, parameters.get(DetectorParameters.MIN_AMPLITUDE)),
        false,
        parameters,
        marks);
  }

  @Override
  public void finish(ParameterSet parameters, LongConsumer marks) {
    rules.accept(
        pairs.atEnd(parameters.get(DetectorParameters.MIN_AMPLITUDE)), true, parameters, marks);
  }

  @Override
  public long settledIndex() {
    return rules.earliestOpenIndex(pairs.scannedIndex()) - WaveletPairs.markReach();
  }

  @Override
  public void save(StateWriter out) {
    pairs.save(out);
    rules.save(out);
  }
}
