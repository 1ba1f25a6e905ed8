package dev.isoline.ecg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {

  @ParameterizedTest
  @CsvSource({"FRIDERICIA, 417.7", "BAZETT, 450", "FRAMINGHAM, 415.4", "HODGES, 419.1"})
  void correctsQtByEachFormula(QtcFormula formula, double expected) {
    assertThat(formula.correct(360, 640)).isCloseTo(expected, within(0.1));
  }

  @Test
  void aChunkOutOfBoundsNamesTheValueAndTheRange() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Chunk.ofMicrovolts(0, 12, List.of("II"), new double[1]))
        .withMessage("rate 12 Hz is outside 100 to 2000 Hz");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Chunk.ofMicrovolts(0, 250, List.of("I", "II"), new double[2], new double[1]))
        .withMessageStartingWith("lead 1 has 1 samples");
  }

  @Test
  void aSetSurvivesItsTexts() {
    ParameterSet set =
        ParameterSet.defaults().with(Map.of("engine", "hmm", "auto.t_off_shift", "-0.1"));
    assertThat(ParameterSet.defaults().with(set.toTexts()))
        .isEqualTo(set)
        .isNotEqualTo(ParameterSet.defaults());
  }

  @Test
  void everyDefaultIsInItsRange() {
    ParameterSet.declared()
        .forEach(p -> assertThat(p.defaultValue()).as(p.name()).isBetween(p.min(), p.max()));
  }

  @ParameterizedTest
  @CsvSource({
    "engine, magic, is not one of auto",
    "auto.t_off_shift, 999, is outside -150",
    "auto.t_off_shift, NaN, is not a number",
    "colour, 1, no parameter named 'colour'"
  })
  void anInvalidSetCannotBeMade(String name, String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ParameterSet.defaults().with(Map.of(name, text)))
        .withMessageContaining(cause);
  }
}
