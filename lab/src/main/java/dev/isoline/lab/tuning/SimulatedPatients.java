package dev.isoline.lab.tuning;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.records.Simulator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Simulated patients with their true marks. What is tuned on them is no evidence about people. */
public final class SimulatedPatients {

  private static final String GROUP = "simulated";
  private static final int SECONDS = 12;

  private SimulatedPatients() {}

  /** Always the same patients, who differ in shape, rate and intervals. */
  public static List<Sample> samples(int count, ParameterSet set) {
    return IntStream.range(0, count).mapToObj(number -> sample(number, set)).toList();
  }

  private static Sample sample(int number, ParameterSet set) {
    SplittableRandom random = new SplittableRandom(number);
    Simulator simulator =
        new Simulator(number)
            .heartRateBpm(random.nextDouble(50, 100))
            .qtcMillis(random.nextDouble(380, 500))
            .prMillis(random.nextDouble(130, 210))
            .qrsMillis(random.nextDouble(80, 130));
    List<Chunk> signal = simulator.nextSeconds(SECONDS);
    List<MarkedBeat> all =
        simulator.beats().stream()
            .map(beat -> new MarkedBeat(beat.rMicros() / 1000.0, beat.marks()))
            .toList();
    List<MarkedBeat> whole = all.subList(1, all.size() - 1);

    String name = GROUP + "-" + number;
    return new Sample(name, name, GROUP, whole, List.of(Samples.cuts(signal, whole, set)));
  }
}
