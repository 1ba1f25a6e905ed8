package dev.isoline.lab.training;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.records.Simulator;
import java.util.Arrays;
import java.util.List;

/** Small simulated records for the tests of trainers. */
public final class SimulatedLeads {

  private SimulatedLeads() {}

  /** Twenty seconds of one patient. */
  public static List<MarkedLead> of(int patient) {
    var simulator = new Simulator(patient).heartRateBpm(60 + 4 * patient);
    var signal = Conditioned.of(simulator.nextSeconds(20));
    List<PlacedBeat> beats =
        simulator.beats().stream()
            .map(
                beat ->
                    new PlacedBeat(
                        new MarkedBeat(beat.rMicros() / 1000.0, beat.marks()),
                        beat.rrMillis(),
                        beat.rrMillis()))
            .toList();
    return Arrays.stream(signal.microvolts()).map(lead -> new MarkedLead(lead, beats)).toList();
  }

  public static Strip strip(List<MarkedLead> leads, PlacedBeat beat) {
    float[][] microvolts =
        leads.stream()
            .map(lead -> lead.cut(beat.rIndex() - Strip.R_INDEX, Strip.LENGTH))
            .toArray(float[][]::new);
    return new Strip(microvolts, beat.rrBeforeMillis(), beat.rrAfterMillis(), 1);
  }
}
