package dev.isoline.topology.internal.runtime;

import static org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD;
import static org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class RestartPolicyTest {

  private final RestartPolicy policy = new RestartPolicy();

  @Test
  void sitsOutAnOutageButGivesUpOnAFailureThatKeepsComing() {
    var outage = new StreamsException(new TimeoutException("no broker"));
    assertThat(Stream.generate(() -> policy.handle(outage)).limit(20)).containsOnly(REPLACE_THREAD);

    var fault = new StreamsException("disk full");
    assertThat(Stream.generate(() -> policy.handle(fault)).limit(4))
        .containsExactly(REPLACE_THREAD, REPLACE_THREAD, REPLACE_THREAD, SHUTDOWN_CLIENT);
  }
}
