package dev.isoline.lab.tuning;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * P wave detection at one threshold, as in Dumont's Fig. 7.
 *
 * @param specificity the share of the marked beats without a P wave that are given none
 * @param predictivity the share of the P waves found that are marked: the paper's "specificity"
 */
public record RocPoint(
    double threshold, double sensitivity, double specificity, double predictivity) {

  private static final double STEPS_PER_UNIT = 100;

  /** The curve over the whole range of the P threshold, in the paper's steps of 0.01. */
  public static List<RocPoint> curve(List<Trial> trials, ParameterSet set) {
    return IntStream.rangeClosed(
            0, (int) Math.round(WaveletParameters.P_PRESENCE.max() * STEPS_PER_UNIT))
        .mapToObj(step -> at(step / STEPS_PER_UNIT, trials, set))
        .toList();
  }

  /** The paper's detection error probability. */
  public double error() {
    return Math.hypot(1 - sensitivity, 1 - predictivity);
  }

  private static RocPoint at(double threshold, List<Trial> trials, ParameterSet set) {
    double beats = 0;
    double marked = 0;
    double hits = 0;
    double invented = 0;
    for (RecordErrors record :
        Trial.errors(trials, set.with(WaveletParameters.P_PRESENCE, threshold))) {
      beats += record.reference().size();
      marked += record.marked(Point.P_PEAK);
      hits += record.errors(Point.P_PEAK).length;
      invented += record.unmarkedButFound(Point.P_PEAK);
    }
    return new RocPoint(
        threshold,
        hits / Math.max(marked, 1),
        1 - invented / Math.max(beats - marked, 1),
        1 - invented / Math.max(hits + invented, 1));
  }
}
