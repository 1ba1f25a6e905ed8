package dev.isoline.ops.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BenchResultsTest {

  @Test
  void writesRoundNumbersWithoutAnExponent() {
    assertThat(new BenchResults().put("bytes", 299.6, 0).put("cpu", 510.04, 1).json())
        .isEqualTo("{\"bytes\":300,\"cpu\":510.0}");
  }
}
