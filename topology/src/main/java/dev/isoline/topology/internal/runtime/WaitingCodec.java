package dev.isoline.topology.internal.runtime;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.registry.RegistryUnavailableException;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Encodes and decodes, and waits for as long as the registry is needed and does not answer. */
public final class WaitingCodec {

  private static final Logger LOG = LoggerFactory.getLogger(WaitingCodec.class);
  private static final Duration PAUSE = Duration.ofMillis(500);

  private final Cluster cluster;
  private final AtomicInteger waiters = new AtomicInteger();
  private volatile boolean stopped;

  public WaitingCodec(Cluster cluster) {
    this.cluster = cluster;
  }

  public Cluster cluster() {
    return cluster;
  }

  public <V> byte[] encode(Topic<V> topic, V value) {
    return patiently(() -> cluster.encode(topic, value));
  }

  /** The value, or an {@link dev.isoline.schemas.topic.UndecodableException}. */
  public <V> V decode(Topic<V> topic, byte @Nullable [] bytes) {
    return patiently(() -> cluster.decode(topic, bytes));
  }

  /** The result of a call that may need the registry, or a topic of its own. */
  public <T> T patiently(Supplier<T> call) {
    try {
      return call.get();
    } catch (RegistryUnavailableException | TimeoutException e) {
      LOG.warn("Waiting for the schema registry or Kafka: {}", e.getMessage());
      waiters.incrementAndGet();
      try {
        return retry(call);
      } finally {
        waiters.decrementAndGet();
      }
    }
  }

  /** Whether something is held up by the registry now. */
  public boolean waiting() {
    return waiters.get() > 0;
  }

  /** Lets waiting calls fail. Their transaction is aborted, so their record is read again later. */
  public void stopWaiting() {
    stopped = true;
  }

  private <T> T retry(Supplier<T> call) {
    while (true) {
      LockSupport.parkNanos(PAUSE.toNanos());
      try {
        return call.get();
      } catch (RegistryUnavailableException | TimeoutException e) {
        if (stopped) {
          throw e;
        }
      }
    }
  }
}
