package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** That the benchmarks run and count the right things. Their speed is not judged here. */
class BenchIT {
  @Test
  void flatOutMeasuresAllTheInputInEveryRun() throws IOException {
    JsonNode figures = figures("bench throughput --beds 100 --seconds 600 --json");

    double topology = figures.get("chunks_per_s").asDouble();
    assertThat(figures.get("ratio").asDouble())
        .isCloseTo(topology / figures.get("pass_through_chunks_per_s").asDouble(), within(0.002));
    assertThat(figures.get("first_run_chunks_per_s").asDouble()).isBetween(1.0, topology);
    // The last run journaled every chunk, so it did not carry on from an earlier one.
    assertThat(figures.get("changelog_bytes_per_chunk").asInt())
        .isGreaterThan(figures.get("input_bytes_per_chunk").asInt());
  }

  @Test
  void realTimeCountsOnlyTheResultsAfterTheWarmUp() throws IOException {
    // One window of 14 to 20 beats closes at about 20 s, and the next at about 35 s.
    JsonNode figures = figures("bench realtime --beds 1 --warm-up 24 --seconds 14 --json");

    assertThat(figures.get("results").asInt()).isBetween(12, 24);
    assertThat(figures.get("p99_ms").asInt()).isPositive();
    assertThat(figures.get("chain_window_delay_p50_ms").asInt()).isBetween(4000, 6000);
  }

  private static JsonNode figures(String command) throws IOException {
    Outcome outcome = Outcome.of(command.split(" "));
    assertThat(outcome.exitCode()).as(outcome.toString()).isZero();
    return new ObjectMapper().readTree(outcome.out());
  }
}
