package dev.isoline.optimizer.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PairedBootstrapTest {

  /** Thirty patients with an error of 20 ms; the first three have a wide QRS. */
  private static List<PatientScore> gaining(IntToDoubleFunction gainMillis) {
    return IntStream.range(0, 30)
        .mapToObj(
            i ->
                new PatientScore(
                    i < 3 ? Set.of("with a wide QRS") : Set.of(),
                    20,
                    20 - gainMillis.applyAsDouble(i)))
        .toList();
  }

  private static void assertRefused(List<PatientScore> patients, int look, String reason) {
    Judgement judgement = PairedBootstrap.judge(patients, look);
    assertThat(judgement.passed()).isFalse();
    assertThat(judgement.reason()).contains(reason);
  }

  @Test
  void passesAClearGain() {
    Judgement judgement = PairedBootstrap.judge(gaining(i -> 3 + i % 3), 1);

    assertThat(judgement.passed()).isTrue();
    assertThat(judgement.leastGainMillis()).isBetween(3.0, 4.0);
  }

  @Test
  void refusesAWorseOrEqualSet() {
    assertRefused(gaining(i -> -1), 1, "no better");
    assertRefused(gaining(i -> 0), 1, "no better");
  }

  @Test
  void refusesASetThatIsOnlyDifferent() {
    assertRefused(gaining(i -> i % 2 == 0 ? 6 : -4), 1, "no more than chance");
  }

  @Test
  void refusesAGainThatOnePatientBrings() {
    assertRefused(gaining(i -> i == 7 ? 19 : 0), 1, "no more than chance");
  }

  @Test
  void refusesATrifle() {
    assertRefused(gaining(i -> 0.1), 1, "too little");
  }

  @Test
  void refusesAGainAtOneGroupsExpense() {
    assertRefused(gaining(i -> i < 3 ? -4 : 8), 1, "much worse for patients with a wide QRS");
  }

  @Test
  void asksMoreOfEachLaterLook() {
    List<PatientScore> modest = gaining(i -> i % 2 == 0 ? 5 : -1);

    assertThat(PairedBootstrap.judge(modest, 1).passed()).isTrue();
    assertRefused(modest, 20, "no more than chance at look 20");
  }

  @Test
  void rarelyLetsNoiseInHoweverOftenItIsAsked() {
    Random random = new Random(1);
    int wards = 40;

    long fooled =
        IntStream.range(0, wards)
            .filter(
                ward ->
                    IntStream.rangeClosed(1, 40)
                        .anyMatch(
                            look ->
                                PairedBootstrap.judge(gaining(i -> 4 * random.nextGaussian()), look)
                                    .passed()))
            .count();

    // A plain 5 % test at each look would fool about 35 of the 40.
    assertThat(fooled).isLessThanOrEqualTo(3);
  }
}
