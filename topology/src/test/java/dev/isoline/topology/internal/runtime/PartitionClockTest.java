package dev.isoline.topology.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PartitionClockTest {

  private final PartitionClock clock = new PartitionClock();

  @Test
  void followsABusyPartitionThatIsNeverReadToItsEnd() {
    for (int second = 0; second <= 60; second++) {
      clock.observe(second * 1000L, 100L * second + 10, 100L * second);
    }
    assertThat(clock.nowMillis()).isEqualTo(60_000);
    assertThat(clock.processedMillis()).isEqualTo(59_000);
    assertThat(clock.lag()).isEqualTo(10);
  }

  @Test
  void holdsProcessedTimeBackUntilABacklogIsRead() {
    for (int second = 0; second <= 60; second++) {
      clock.observe(second * 1000L, 5000, second);
    }
    assertThat(clock.processedMillis()).isZero();

    clock.observe(61_000, 5000, 5000);
    assertThat(clock.processedMillis()).isEqualTo(61_000);
  }

  @Test
  void barelyMovesOverAnOutage() {
    clock.observe(0, 10, 10);
    clock.observe(600_000, 10, 10);
    assertThat(clock.processedMillis()).isEqualTo(2000);
  }
}
