package dev.isoline.lab.cnn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.cnn.CnnDelineator;
import dev.isoline.ecg.cnn.CnnModel;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.nn.Network;
import dev.isoline.lab.internal.nn.Learner;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.training.MarkedLead;
import dev.isoline.lab.training.PlacedBeat;
import dev.isoline.lab.training.SimulatedLeads;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CnnTrainingTest {

  private static final List<List<ScaledLead>> PATIENTS =
      IntStream.range(0, 4)
          .mapToObj(patient -> ScaledLead.allOf(SimulatedLeads.of(patient)))
          .toList();

  private static final Models TAUGHT =
      new Models(Map.of(CnnModel.FILE_NAME, train(150, 1).toBytes()));

  @Test
  void inferenceFromTheFileGivesTheTrainersOutputs() {
    CnnModel trained = train(10, 1);
    CnnModel loaded = CnnModel.parse(trained.toBytes());
    float[][] input = PATIENTS.get(0).get(0).signal().input(500, 900, 1000);

    for (CnnWave wave : CnnWave.values()) {
      float[] inTraining =
          new Learner(wave.networkOf(trained)).pass(input[0].length).forward(Learner.flat(input));
      assertThat(Learner.flat(wave.networkOf(loaded).apply(input)))
          .containsExactly(inTraining, within(1e-4f));
    }
  }

  @Test
  void theSeedDecidesTheModel() {
    assertThat(train(4, 1).toBytes())
        .isEqualTo(train(4, 1).toBytes())
        .isNotEqualTo(train(4, 2).toBytes());
  }

  @Test
  void learnsToMarkAnotherPatient() {
    List<MarkedLead> unseen = SimulatedLeads.of(5);
    PlacedBeat beat = unseen.get(0).beats().get(6);

    var marks =
        new CnnDelineator(TAUGHT)
            .delineate(SimulatedLeads.strip(unseen, beat), ParameterSet.defaults());

    assertThat(marks.toArray()).containsExactly(beat.beat().marks().toArray(), within(25.0));
  }

  @Test
  void theThesissExperimentScoresOnlyRunsOfMarkedBeats() {
    ScaledLead whole = ScaledLead.allOf(SimulatedLeads.of(5)).get(0);
    List<PlacedBeat> marked = new ArrayList<>(whole.beats().subList(1, 9));
    marked.addAll(whole.beats().subList(12, 20));
    var gapped = new ScaledLead(whole.signal(), whole.qrsMicrovolts(), marked, true);

    var runs = CappellazzoExperiment.runsIn(CnnWave.T, "unseen", gapped);
    var clean = CappellazzoExperiment.score(runs, TAUGHT, 0);

    assertThat(runs).extracting(run -> run.peaks().length).containsExactly(8, 8);
    assertThat(clean.f1Percent()).isEqualTo(100);
    assertThat(CappellazzoExperiment.score(runs, TAUGHT, 5).f1Percent()).isLessThan(70);
  }

  @Test
  void anUnmarkedBeatTeachesNothing() {
    ScaledLead all = PATIENTS.get(0).get(0);
    PlacedBeat only = all.beats().get(5);
    var sparse = new ScaledLead(all.signal(), all.qrsMicrovolts(), List.of(only), true);
    int output = CnnWave.T.points().indexOf(Point.T_OFF);
    var random = new SplittableRandom(1);
    int unknown = 0;

    for (int trial = 0; trial < 20; trial++) {
      TrainingCrop example = TrainingCrop.draw(CnnWave.T, sparse, random);
      float[][] gradient = example.gradient(new float[3][TrainingCrop.LENGTH]);
      for (int i = 0; i < TrainingCrop.LENGTH; i++) {
        if (Float.isNaN(example.targets()[output][i])) {
          unknown++;
          assertThat(gradient[output][i]).isZero();
        }
      }
    }
    assertThat(unknown).isGreaterThan(TrainingCrop.LENGTH);
  }

  @Test
  void atFullWidthTheNetworksAreTheThesiss() {
    Network six = CnnWave.T.untrained(128, new SplittableRandom(1));

    assertThat(six.layers())
        .extracting(layer -> layer.inputs())
        .containsExactly(1, 8, 16, 32, 64, 128);
    assertThat(1 + six.layers().stream().mapToInt(layer -> -2 * layer.offsetOf(0)).sum())
        .isEqualTo(193);
  }

  @Test
  void picksProminentPeaksOnly() {
    double[] curve = new double[1000];
    for (int i = 0; i < curve.length; i++) {
      curve[i] = bump(i, 200, 1) + bump(i, 225, 0.8) + bump(i, 500, 0.2) + bump(i, 800, 0.9);
    }

    assertThat(PeakPicking.of(CnnWave.T, curve)).containsExactly(201, 800);
  }

  private static double bump(int index, int centre, double height) {
    return height * Math.exp(-Math.pow((index - centre) / 13.0, 2));
  }

  private static CnnModel train(int batches, long seed) {
    var trainer = new CnnTrainer(12, batches, true);
    var random = new SplittableRandom(seed);
    return new CnnModel(
        trainer.fit(CnnWave.R, PATIENTS, random, line -> {}),
        trainer.fit(CnnWave.P, PATIENTS, random, line -> {}),
        trainer.fit(CnnWave.T, PATIENTS, random, line -> {}));
  }
}
