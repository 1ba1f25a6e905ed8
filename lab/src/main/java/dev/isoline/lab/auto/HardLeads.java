package dev.isoline.lab.auto;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.auto.MarkCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Finds the leads on which the network, reading that lead alone, misses the T end or doubts it.
 * They are mostly low T waves with a U or P wave close behind, and too rare to be learned unless
 * they are drawn more often.
 */
final class HardLeads {

  private static final double WRONG_MILLIS = 35;
  private static final double DOUBTFUL_MILLIS = 70;

  /** Their weight, as a share of the weight of the records that they come from. */
  private static final double SHARE = 0.2;

  private HardLeads() {}

  /** Each hard lead as a record of its own. */
  static WeightedRecords of(WeightedRecords source, Function<Strip, List<MarkCurve>> network) {
    List<List<MarkedShape>> hard = new ArrayList<>();
    for (List<MarkedShape> record : source.records()) {
      List<Draft> beats = record.get(0).beats();
      for (int lead = 0; lead < beats.get(0).leads().length; lead++) {
        List<Draft> alone = only(lead, beats);
        Draft average = Draft.average(alone, 0);
        List<MarkCurve> curves = network.apply(average.strip(1));
        if (!curves.isEmpty() && isHard(curves.get(curves.size() - 1), average.marks().tOff())) {
          hard.add(List.of(new MarkedShape(alone, -1)));
        }
      }
    }
    return new WeightedRecords(SHARE * source.weight(), hard);
  }

  private static boolean isHard(MarkCurve tEnd, double markedMillis) {
    return Math.abs(tEnd.millis() - markedMillis) > WRONG_MILLIS
        || tEnd.spreadMillis() > DOUBTFUL_MILLIS;
  }

  private static List<Draft> only(int lead, List<Draft> beats) {
    return beats.stream().map(beat -> beat.with(new float[][] {beat.leads()[lead]})).toList();
  }
}
