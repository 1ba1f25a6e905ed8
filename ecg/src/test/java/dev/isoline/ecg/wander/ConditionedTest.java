package dev.isoline.ecg.wander;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConditionedTest {

  /** A QRS, a raised ST and a T wave each second. */
  private static double beats(double t) {
    return 1000 * bump(t % 1, 0.2, 0.016)
        + 100 * bump(t % 1, 0.3, 0.06)
        + 300 * bump(t % 1, 0.5, 0.05);
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 130, 250, 360, 512.844, 2000})
  void keepsTheShapeAndTimeOfEveryWaveAtAnyRate(double rateHz) {
    assertThat(largestError(rateHz, t -> 0)).isLessThan(12);
  }

  @Test
  void removesAnOffsetAndNineTenthsOfBreathing() {
    assertThat(largestError(250, t -> 250_000 + 500 * Math.sin(2 * Math.PI * 0.2 * t)))
        .isLessThan(50);
  }

  @ParameterizedTest
  @ValueSource(doubles = {50, 60})
  void removesMainsHum(double hertz) {
    assertThat(largestError(500, t -> 300 * Math.sin(2 * Math.PI * hertz * t + 1))).isLessThan(15);
  }

  @Test
  void aLeadThatComesBackAtAnotherLevelMakesNoStep() {
    Conditioned signal =
        condition(250, t -> t < 8 ? beats(t) : t < 12 ? Double.NaN : 90_000 + beats(t));

    assertThat(signal.blocks())
        .extracting(Message.Block::leadsOff)
        .containsSubsequence(0, 1, 1, 1, 1, 0);
    for (float sample : signal.microvolts()[0]) {
      assertThat(Math.abs(sample)).isLessThan(1100);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 24, 26, 251, 901})
  void givesBackEverySampleOfAShortRun(int length) {
    Chunk chunk = Chunk.ofMicrovolts(0, 250, List.of("II"), new double[length]);
    assertThat(Conditioned.of(List.of(chunk)).microvolts()[0]).hasSize(length);
  }

  /** In the middle of the run, against the clean beats less their mean. */
  private static double largestError(double rateHz, DoubleUnaryOperator added) {
    float[] out = condition(rateHz, t -> beats(t) + added.applyAsDouble(t)).microvolts()[0];
    double mean = IntStream.range(0, 250).mapToDouble(i -> beats(i / 250.0)).sum() / 250;
    return IntStream.range(1000, 4000)
        .mapToDouble(i -> Math.abs(out[i] - (beats(i / 250.0) - mean)))
        .max()
        .orElseThrow();
  }

  private static Conditioned condition(double rateHz, DoubleUnaryOperator microvolts) {
    double[] samples =
        IntStream.range(0, (int) (20 * rateHz))
            .mapToDouble(i -> microvolts.applyAsDouble(i / rateHz))
            .toArray();
    return Conditioned.of(List.of(Chunk.ofMicrovolts(0, rateHz, List.of("II"), samples)));
  }

  private static double bump(double t, double centre, double width) {
    return Math.exp(-(t - centre) * (t - centre) / (2 * width * width));
  }
}
