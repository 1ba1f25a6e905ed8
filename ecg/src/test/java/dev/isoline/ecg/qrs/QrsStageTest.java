package dev.isoline.ecg.qrs;

import static dev.isoline.ecg.qrs.DetectorsTest.using;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.Message.Detected;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QrsStageTest {

  private static final List<String> DETECTORS =
      List.of("pan_tompkins", "genetic", "wavelet", "learned");

  private static byte[] save(QrsStage stage) {
    var out = new StateWriter();
    stage.save(out);
    return out.toBytes();
  }

  /** What follows each block and precedes the end, checked against the contract of Detected. */
  private static List<Detected> run(
      DrawnEcg ecg, IntFunction<ParameterSet> setForBlock, boolean restoring) {
    List<Message> inputs = new ArrayList<>(ecg.blocks());
    inputs.add(new Message.RunEnd());
    List<Detected> answers = new ArrayList<>();
    var stage = new QrsStage(Models.SHIPPED);
    long settled = 0;
    for (int i = 0; i < inputs.size(); i++) {
      List<Message> out = new ArrayList<>();
      stage.accept(inputs.get(i), setForBlock.apply(i), out::add);
      boolean isBlock = inputs.get(i) instanceof Block;
      assertThat(out).hasSize(2).element(isBlock ? 0 : 1).isSameAs(inputs.get(i));
      var detected = (Detected) out.get(isBlock ? 1 : 0);
      assertThat(Arrays.stream(detected.rIndexes()).min().orElse(settled))
          .isGreaterThanOrEqualTo(settled);
      assertThat(detected.settledIndex()).isGreaterThanOrEqualTo(settled);
      settled = detected.settledIndex();
      answers.add(detected);
      stage = restoring ? new QrsStage(new StateReader(save(stage)), Models.SHIPPED) : stage;
    }
    return answers;
  }

  private static long[] marks(List<Detected> answers) {
    return answers.stream().flatMapToLong(detected -> Arrays.stream(detected.rIndexes())).toArray();
  }

  private static DrawnEcg troubled(int leads) {
    return new DrawnEcg(leads, 90.37)
        .rhythm(0.3, 40, 95, 1500)
        .noise(12, 30, 500)
        .wave(1.5, 0.01, 9000)
        .rhythm(48, 90, 50, 250)
        .noise(70, 80, 80);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "genetic", "wavelet", "learned"})
  void carriesOnIdenticallyWhenRestoredAfterEveryBlock(String detector) {
    assertThat(run(troubled(3), block -> using(detector), true))
        .usingRecursiveComparison()
        .isEqualTo(run(troubled(3), block -> using(detector), false));
  }

  @Test
  void carriesOnIdenticallyUnderAnyParametersThatChangeWithEveryBlock() {
    for (int seed = 0; seed < 10; seed++) {
      var random = new Random(seed);
      List<ParameterSet> sets = new ArrayList<>();
      while (sets.size() < 100) {
        ParameterSet set = ParameterSet.defaults();
        for (Parameter parameter : DetectorParameters.ALL) {
          double share = random.nextBoolean() ? random.nextInt(2) : random.nextDouble();
          double value =
              Math.min(
                  parameter.max(), parameter.min() + share * (parameter.max() - parameter.min()));
          set = set.with(parameter, parameter.isChoice() ? Math.rint(value) : value);
        }
        sets.add(set);
      }
      assertThat(run(troubled(2), sets::get, true))
          .usingRecursiveComparison()
          .isEqualTo(run(troubled(2), sets::get, false));
    }
  }

  @Test
  void losesAndDoublesNoBeatWhenTheDetectorChanges() {
    for (int seed = 0; seed < 60; seed++) {
      var random = new Random(seed);
      DrawnEcg ecg = DrawnEcg.sinus(2, 30 + random.nextDouble(), 35 + random.nextDouble(150));
      int hold = 1 + random.nextInt(7);
      int[] choices = random.ints(40, 0, DETECTORS.size()).toArray();
      long[] marks = marks(run(ecg, block -> using(DETECTORS.get(choices[block / hold])), false));
      assertThat(ecg.faults(marks, 0, 0.009)).as("seed %d", seed).isEmpty();
    }
  }

  @Test
  void losesAndDoublesNoBeatWhenPanTompkinsIsRetuned() {
    DrawnEcg ecg = DrawnEcg.sinus(1, 120, 83);
    ParameterSet other =
        using("pan_tompkins")
            .with(
                Map.of(
                    "pan_tompkins.integration",
                    "80",
                    "pan_tompkins.low_cut",
                    "11",
                    "pan_tompkins.high_cut",
                    "30"));
    long[] marks = marks(run(ecg, block -> block % 2 == 0 ? using("pan_tompkins") : other, false));
    assertThat(ecg.faults(marks, 0, 0.009)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "wavelet", "learned"})
  void settlesSoonInARhythmAndKeepsSettlingInSilence(String detector) {
    List<Detected> answers =
        run(
            new DrawnEcg(2, 60).rhythm(0.5, 30, 70, 1000).noise(0, 60, 5),
            block -> using(detector),
            false);
    for (int block = 5; block < 60; block++) {
      long lag = (block + 1L) * Block.LENGTH - answers.get(block).settledIndex();
      assertThat(lag).as("block %d", block).isLessThan(block >= 29 && block < 35 ? 900 : 400);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pan_tompkins", "wavelet", "learned"})
  void keepsASmallState(String detector) {
    for (int leads : new int[] {2, 12}) {
      var stage = new QrsStage(Models.SHIPPED);
      for (Block block : troubled(leads).blocks()) {
        stage.accept(block, using(detector), message -> {});
        assertThat(save(stage).length).isLessThan(2600 + 700 * leads);
      }
    }
  }

  @Test
  void startsAfreshWithEachRun() {
    var stage = new QrsStage(Models.SHIPPED);
    troubled(2)
        .blocks()
        .forEach(block -> stage.accept(block, ParameterSet.defaults(), message -> {}));
    stage.accept(new Message.RunEnd(), ParameterSet.defaults(), message -> {});
    assertThat(save(stage)).isEqualTo(save(new QrsStage(Models.SHIPPED)));
  }

  @Test
  void theDetectorFollowsTheEngineUnlessItIsNamed() {
    ParameterSet wavelet = ParameterSet.defaults().with(Map.of("engine", "wavelet"));
    assertThat(DetectorKind.chosenBy(ParameterSet.defaults())).isEqualTo(DetectorKind.LEARNED);
    assertThat(DetectorKind.chosenBy(wavelet)).isEqualTo(DetectorKind.PAN_TOMPKINS);
    assertThat(DetectorKind.chosenBy(wavelet.with(Map.of("detector", "learned"))))
        .isEqualTo(DetectorKind.LEARNED);
  }
}
