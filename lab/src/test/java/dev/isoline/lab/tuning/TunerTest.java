package dev.isoline.lab.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.lab.evolution.Breeding;
import dev.isoline.lab.evolution.Evolver;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.lab.scoring.Point;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TunerTest {

  private static final ParameterSet WAVELET =
      ParameterSet.defaults().with(Map.of("engine", "wavelet"));
  private static final List<Sample> PATIENTS = SimulatedPatients.samples(12, WAVELET);

  private static double error(List<Sample> samples, ParameterSet set) {
    return PooledError.of(Trials.measure(samples, set), Point.ALL).meanMillis();
  }

  private static Tuner tuner(Tunable engine) {
    return new Tuner(engine, Objective.POOLED, Breeding.refining(20, 40), Evolver.plain(1));
  }

  @Test
  void mendsAPoorSetForPatientsItHasNotSeen() {
    ParameterSet poor =
        WAVELET.with(WaveletParameters.T_OFF, 0.95).with(WaveletParameters.QRS_ON_SHIFT, 40);
    List<Sample> others = PATIENTS.subList(8, 12);

    ParameterSet tuned = tuner(Tunable.WAVELET).tune("", poor, PATIENTS.subList(0, 8)).best();

    assertThat(error(others, tuned)).isLessThan(error(others, poor) / 2);
    assertThat(tuned.get(WaveletParameters.T_UNFINISHED))
        .isEqualTo(poor.get(WaveletParameters.T_UNFINISHED));
  }

  @Test
  void tunesTheShiftsOfAuto() {
    ParameterSet poor = ParameterSet.defaults().with(AutoParameters.T_OFF_SHIFT, 100);

    ParameterSet tuned = tuner(Tunable.AUTO).tune("", poor, PATIENTS.subList(0, 4)).best();

    assertThat(tuned.get(AutoParameters.T_OFF_SHIFT)).isCloseTo(0, within(30.0));
  }

  @ParameterizedTest
  @EnumSource(Objective.class)
  void costsTheSameWithAndWithoutTheKeptTransforms(Objective objective) {
    List<Trial> kept = PATIENTS.stream().map(Trials::transformed).toList();
    List<ParameterSet> sets = List.of(WAVELET, WAVELET.with(WaveletParameters.published()));

    for (GeneGroup stage : Tunable.WAVELET.stages()) {
      assertThat(new TrialCost(objective, kept, stage.points()).ofAll(sets))
          .containsExactly(
              sets.stream()
                  .mapToDouble(set -> objective.cost(Trials.measure(PATIENTS, set), stage.points()))
                  .toArray());
    }
  }

  @Test
  void givingUpOnWavesDoesNotLowerThePooledError() {
    assertThat(error(PATIENTS, WAVELET.with(WaveletParameters.P_PRESENCE, 0.6)))
        .isGreaterThan(error(PATIENTS, WAVELET));
  }

  @Test
  void foldsShareNoPatientAndTestEachOnce() {
    List<Split> splits = Split.byPatient(Folds.shared(3));

    assertThat(splits)
        .allSatisfy(
            split ->
                assertThat(
                        Collections.disjoint(
                            split.tuning().apply(PATIENTS), split.testing().apply(PATIENTS)))
                    .isTrue());
    assertThat(splits.stream().flatMap(split -> split.testing().apply(PATIENTS).stream()))
        .containsExactlyInAnyOrderElementsOf(PATIENTS);
  }

  @Test
  void thePapersProtocolTestsAThirdOfThePiecesAndLosesNoBeat() {
    Split split = Split.asInThePaper(2, 1).get(1);
    List<Sample> tuning = split.tuning().apply(PATIENTS);
    List<Sample> testing = split.testing().apply(PATIENTS);

    assertThat(testing).hasSize(12).doesNotContainAnyElementsOf(tuning);
    assertThat(beats(tuning) + beats(testing)).isEqualTo(beats(PATIENTS));
  }

  @Test
  void theRocCurveLosesPWavesAsTheThresholdRises() {
    List<RocPoint> curve =
        RocPoint.curve(PATIENTS.stream().map(Trials::transformed).toList(), WAVELET);

    assertThat(curve.get(0).sensitivity()).isGreaterThan(0.95);
    assertThat(curve.get(curve.size() - 1).sensitivity()).isLessThan(curve.get(0).sensitivity());
  }

  @Test
  void ranksParametersByTheirEffect() {
    var rows =
        Sensitivity.of(
            List.of(WaveletParameters.T_RR_SLOW, WaveletParameters.T_OFF_SHIFT),
            WAVELET,
            set -> error(PATIENTS, set));

    assertThat(rows.get(0).parameter()).isEqualTo(WaveletParameters.T_OFF_SHIFT);
  }

  private static int beats(List<Sample> samples) {
    return samples.stream().mapToInt(sample -> sample.marked().size()).sum();
  }
}
