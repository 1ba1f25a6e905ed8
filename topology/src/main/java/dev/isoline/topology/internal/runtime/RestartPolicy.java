package dev.isoline.topology.internal.runtime;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a processing thread that died. An outage may kill any number of them; other failures
 * that keep coming stop the instance, which then reports that it is not live.
 */
public final class RestartPolicy implements StreamsUncaughtExceptionHandler {

  private static final int MAX_FAILURES = 3;
  private static final Duration PERIOD = Duration.ofMinutes(2);

  private final Deque<Long> failureNanos = new ArrayDeque<>();

  @Override
  public synchronized StreamThreadExceptionResponse handle(Throwable failure) {
    long now = System.nanoTime();
    failureNanos.removeIf(then -> now - then > PERIOD.toNanos());
    if (!causedBy(failure, RetriableException.class)) {
      failureNanos.add(now);
    }
    return failureNanos.size() > MAX_FAILURES || causedBy(failure, VirtualMachineError.class)
        ? StreamThreadExceptionResponse.SHUTDOWN_CLIENT
        : StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private static boolean causedBy(@Nullable Throwable failure, Class<?> type) {
    return failure != null && (type.isInstance(failure) || causedBy(failure.getCause(), type));
  }
}
