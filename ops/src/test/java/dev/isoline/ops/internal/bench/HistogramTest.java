package dev.isoline.ops.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistogramTest {

  @Test
  void roundsUpAndKeepsTheSlowestInView() {
    var histogram = new Histogram();
    IntStream.range(0, 99).forEach(millis -> histogram.add(millis + 0.1));
    histogram.add(1e12);

    assertThat(histogram.quantileMillis(0.5)).isEqualTo(50);
    assertThat(histogram.quantileMillis(0.99)).isEqualTo(99);
    assertThat(histogram.quantileMillis(1)).isEqualTo(600_000);
  }

  @Test
  void givesNoFigureWithoutAResult() {
    assertThatIllegalStateException().isThrownBy(() -> new Histogram().quantileMillis(0.99));
  }
}
