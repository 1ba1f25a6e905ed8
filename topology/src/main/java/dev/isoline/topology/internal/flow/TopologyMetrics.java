package dev.isoline.topology.internal.flow;

import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.topology.internal.state.Reception;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What one instance counts and logs. No label names a bed or a patient. */
public final class TopologyMetrics {

  private static final Logger LOG = LoggerFactory.getLogger(TopologyMetrics.class);
  private static final Duration LOG_PAUSE = Duration.ofMinutes(1);

  private final Map<Integer, Collection<RunningBed>> partitions = new ConcurrentHashMap<>();
  private final Map<RejectionCause, Counter> rejected = new EnumMap<>(RejectionCause.class);
  private final Map<Counter, Long> loggedNanos = new ConcurrentHashMap<>();
  private final Counter chunks;
  private final Counter faults;
  private final Counter misplaced;
  private final Timer latency;

  public TopologyMetrics(MeterRegistry meters) {
    chunks = meters.counter("isoline.topology.chunks");
    faults = meters.counter("isoline.topology.bed.faults");
    misplaced = meters.counter("isoline.topology.misplaced.chunks");
    latency =
        Timer.builder("isoline.topology.latency")
            .description("From a chunk's arrival at the broker until it is processed")
            .serviceLevelObjectives(
                LongStream.of(25, 50, 100, 250, 500, 1000, 2500, 5000, 15_000, 60_000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(meters);
    for (RejectionCause cause : RejectionCause.values()) {
      rejected.put(cause, meters.counter("isoline.topology.rejected", "cause", cause.label()));
    }
    gauge(meters, "measured", bed -> bed.reception == Reception.RECEIVING && bed.measured);
    gauge(meters, "not_measured", bed -> bed.reception == Reception.RECEIVING && !bed.measured);
    gauge(meters, "silent", bed -> bed.reception == Reception.SILENT);
  }

  void watch(int partition, Collection<RunningBed> beds) {
    partitions.put(partition, beds);
  }

  void unwatch(int partition, Collection<RunningBed> beds) {
    partitions.remove(partition, beds);
  }

  void processed(long waitedMillis) {
    chunks.increment();
    latency.record(Math.max(0, waitedMillis), TimeUnit.MILLISECONDS);
  }

  void rejected(RejectionCause cause) {
    Objects.requireNonNull(rejected.get(cause)).increment();
  }

  void noRoom(String reason) {
    if (mayLog(Objects.requireNonNull(rejected.get(RejectionCause.TOO_MANY_BEDS)))) {
      LOG.warn("Refusing signal: {}; ecg.rejected has every such chunk", reason);
    }
  }

  void faulted(String bed, String what, Throwable cause) {
    if (countAndMayLog(faults)) {
      LOG.error("Bed {}: {}; ecg.rejected has every such fault", bed, what, cause);
    }
  }

  void misplaced(String bed) {
    if (countAndMayLog(misplaced)) {
      LOG.warn(
          "Bed {} is on a partition that its commands do not reach; its producer must partition by"
              + " murmur2 (librdkafka: partitioner=murmur2_random)",
          bed);
    }
  }

  private boolean countAndMayLog(Counter counter) {
    counter.increment();
    return mayLog(counter);
  }

  private boolean mayLog(Counter counter) {
    long now = System.nanoTime();
    Long last = loggedNanos.get(counter);
    if (last != null && now - last < LOG_PAUSE.toNanos()) {
      return false;
    }
    loggedNanos.put(counter, now);
    return true;
  }

  private void gauge(MeterRegistry meters, String state, Predicate<RunningBed> test) {
    Gauge.builder("isoline.topology.beds", () -> count(test)).tag("state", state).register(meters);
  }

  private long count(Predicate<RunningBed> test) {
    return partitions.values().stream().mapToLong(beds -> beds.stream().filter(test).count()).sum();
  }
}
