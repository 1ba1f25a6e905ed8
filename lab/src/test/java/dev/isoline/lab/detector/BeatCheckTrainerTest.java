package dev.isoline.lab.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.qrs.BeatCheck;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.scoring.DetectionScore;
import dev.isoline.records.Simulator;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BeatCheckTrainerTest {

  private static BeatTrack simulated(long seed, double bpm, double muscleMicrovolts) {
    var simulator =
        new Simulator(seed)
            .heartRateBpm(bpm)
            .ectopicChance(0.1)
            .noiseMicrovolts(100, muscleMicrovolts);
    float[][] microvolts = Conditioned.of(simulator.nextSeconds(60)).microvolts();
    int[] beats =
        simulator.beats().stream()
            .mapToInt(beat -> BeatTrack.samples(beat.rMicros() / 1000.0))
            .toArray();
    var known = new BitSet();
    known.set(0, microvolts[0].length);
    return new BeatTrack(microvolts, beats, known);
  }

  private static BeatCheck train(long seed, int rounds) {
    var random = new SplittableRandom(seed);
    float[] wandering = new float[20_000];
    for (int i = 1; i < wandering.length; i++) {
      wandering[i] = 0.9f * wandering[i - 1] + (float) random.nextGaussian();
    }
    BeatCheckTrainer.withUnitPower(wandering);
    var tracks = List.of(simulated(1, 55, 10), simulated(2, 95, 10));
    var scenes =
        new TrainingExcerpts(List.of(tracks), List.of(wandering, wandering), random.split());
    return BeatCheckTrainer.fit(scenes, rounds, random, line -> {});
  }

  private static double f1Percent(BeatCheck check, BeatTrack track) {
    var models = new Models(Map.of(BeatCheck.FILE_NAME, check.toBytes()));
    long[] marks = QrsStage.detect(track.blocks(), ParameterSet.defaults(), models);
    double[] truth = Arrays.stream(track.beats()).asDoubleStream().toArray();
    return DetectionScore.match(truth, Arrays.stream(marks).asDoubleStream().toArray(), 37)
        .f1Percent();
  }

  @Test
  void learnsToFindTheBeatsOfAnotherPatientInNoise() {
    BeatTrack unseen = simulated(3, 75, 80);
    assertThat(f1Percent(train(1, 0), unseen)).isLessThan(90);
    assertThat(f1Percent(train(1, 3), unseen)).isGreaterThan(97);
  }

  @Test
  void theSameSeedGivesTheSameFileWhichAnswersAsTheTrainerDid() {
    BeatCheck trained = train(5, 1);
    assertThat(trained.toBytes()).isEqualTo(train(5, 1).toBytes());

    BeatCheck read = BeatCheck.parse(trained.toBytes());
    var lessons = new LabelledCandidates();
    lessons.gather(simulated(4, 70, 150), trained);
    assertThat(lessons.shapes)
        .isNotEmpty()
        .allMatch(l -> read.byShape(0, l.features()) == trained.byShape(0, l.features()));
    assertThat(lessons.rhythms)
        .isNotEmpty()
        .allMatch(l -> read.byRhythm(0, l.features()[0]) == trained.byRhythm(0, l.features()[0]));
  }

  @Test
  void refusesAFileOfALaterFormat() {
    byte[] bytes = train(1, 0).toBytes();
    bytes[3] = 2;
    assertThatThrownBy(() -> BeatCheck.parse(bytes))
        .hasMessageContaining("beat-check.model has format 2");
  }
}
