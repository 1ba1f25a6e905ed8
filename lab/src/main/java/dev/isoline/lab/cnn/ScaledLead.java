package dev.isoline.lab.cnn;

import dev.isoline.ecg.cnn.FilteredLead;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.training.MarkedLead;
import dev.isoline.lab.training.PlacedBeat;
import java.util.List;

/**
 * A marked lead after the band-pass.
 *
 * @param qrsMicrovolts the median height of its marked beats
 */
record ScaledLead(
    FilteredLead signal, double qrsMicrovolts, List<PlacedBeat> beats, boolean hasPWaves) {

  private static final double FLAT_MICROVOLTS = 30;

  /** Those of a record's leads that show marked beats. */
  static List<ScaledLead> allOf(List<MarkedLead> leads) {
    return leads.stream()
        .map(ScaledLead::of)
        .filter(lead -> lead.qrsMicrovolts >= FLAT_MICROVOLTS)
        .toList();
  }

  private static ScaledLead of(MarkedLead lead) {
    var signal = FilteredLead.of(lead.microvolts());
    double[] heights =
        lead.beats().stream().mapToDouble(b -> signal.qrsMicrovolts(b.rIndex())).toArray();
    return new ScaledLead(signal, Statistics.median(heights), lead.beats(), lead.hasPWaves());
  }

  /** The mean over the marked beats, by which the thesis chooses a lead. */
  double signalToNoise() {
    return beats.stream()
        .mapToDouble(beat -> signal.signalToNoise(beat.rIndex()))
        .average()
        .orElse(0);
  }
}
