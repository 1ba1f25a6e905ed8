package dev.isoline.lab.patient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.SimulatedPatients;
import dev.isoline.lab.tuning.Tunable;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatientFitTest {

  private static final List<Strip> BEATS =
      SimulatedPatients.samples(1, ParameterSet.defaults()).get(0).marked().stream()
          .map(Sample.Marked::strip)
          .toList();

  private static ParameterSet engine(String name) {
    return ParameterSet.defaults().with(Map.of("engine", name));
  }

  private static Marks marks(int beat, ParameterSet set) {
    return Tunable.delineator(set).delineate(BEATS.get(beat), set);
  }

  private static Sample.Marked withTEndMoved(int beat, ParameterSet set, double millis) {
    double[] marks = marks(beat, set).toArray();
    marks[Point.T_OFF.ordinal()] += millis;
    return new Sample.Marked(BEATS.get(beat), Marks.of(marks));
  }

  @ParameterizedTest
  @ValueSource(strings = {"wavelet", "auto"})
  void carriesOneCorrectionOverToOtherBeatsAndLeavesTheOtherMarks(String engine) {
    ParameterSet base = engine(engine);

    ParameterSet fitted = PatientFit.of(base, List.of(withTEndMoved(0, base, 30)));

    assertThat(marks(0, fitted).tOff() - marks(0, base).tOff()).isCloseTo(30, within(1.0));
    assertThat(marks(4, fitted).tOff() - marks(4, base).tOff()).isCloseTo(30, within(8.0));
    assertThat(marks(4, fitted).prMillis()).isCloseTo(marks(4, base).prMillis(), within(4.0));
  }

  @Test
  void discountsCorrectionsThatDisagree() {
    ParameterSet base = engine("auto");

    ParameterSet fitted =
        PatientFit.of(
            base,
            List.of(
                withTEndMoved(0, base, -40),
                withTEndMoved(1, base, 20),
                withTEndMoved(2, base, 50)));

    assertThat(marks(4, fitted).tOff() - marks(4, base).tOff()).isBetween(0.0, 10.0);
  }

  @Test
  void findsAWaveThatTheBaseMisses() {
    ParameterSet good = engine("wavelet");
    ParameterSet blind =
        good.with(WaveletParameters.P_FROM_SLOW, 180)
            .with(WaveletParameters.P_FROM_FAST, 170)
            .with(WaveletParameters.P_PRESENCE, 0.6);
    assertThat(marks(4, blind).pOn()).isNaN();

    ParameterSet fitted = PatientFit.of(blind, List.of(withTEndMoved(0, good, 0)));

    assertThat(marks(4, fitted).pOn()).isCloseTo(marks(4, good).pOn(), within(15.0));
  }

  @Test
  void leavesAnEngineWithoutParametersAlone() {
    assertThat(PatientFit.of(engine("hmm"), List.of(withTEndMoved(0, engine("wavelet"), 30))))
        .isEqualTo(engine("hmm"));
  }
}
