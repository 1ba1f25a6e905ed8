package dev.isoline.ops.failure;

import static org.assertj.core.api.Assertions.assertThatCode;

import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Simulated beds whose QT lengthens and recovers in turn, so that at any moment some alert is
 * pending, raised or clearing. The same seed gives the same signal.
 */
final class Bedsides implements AutoCloseable {
  static final List<String> BEDS = IntStream.rangeClosed(1, 12).mapToObj(n -> "bed-" + n).toList();

  /** By now every bed's QT has been long for long enough to alert. */
  static final int SECONDS_UNTIL_ALL_ALERT = 1_000;

  private static final Duration WALL_TIME_OF_A_SECOND = Duration.ofMillis(80);
  private static final long LONGEST_LEAD_MICROS = 120_000_000;
  private static final int RATE_HZ = 250;
  private static final int PHASE_SECONDS = 420;
  private static final int STAGGER_SECONDS = 15;

  private final Cluster cluster;
  private final List<Simulator> simulators;
  private final KafkaProducer<String, byte[]> producer;
  private final ScheduledExecutorService pacer = Executors.newSingleThreadScheduledExecutor();
  private final AtomicReference<Exception> failure = new AtomicReference<>();
  private volatile UnaryOperator<byte[]> rewriting = UnaryOperator.identity();
  private volatile long sentNanos;
  private Future<?> sending;
  private int seconds;

  Bedsides(Cluster cluster, long seed) {
    this.cluster = cluster;
    producer = cluster.producer(Map.of("delivery.timeout.ms", "600000"));
    simulators =
        IntStream.range(0, BEDS.size())
            .mapToObj(
                bed ->
                    new Simulator(seed * 100 + bed, RATE_HZ, List.of("II", "V5"))
                        .heartRateBpm(58 + 2 * bed)
                        .ectopicChance(0.02))
            .toList();
  }

  /**
   * Sends one-second chunks until {@link #pause}: faster than real time while the results keep up,
   * and in real time while they do not, so that a slow machine is not buried.
   */
  void startSending(LongSupplier slowestResultMicros) {
    long pause = WALL_TIME_OF_A_SECOND.toMillis();
    Runnable tick =
        () -> {
          boolean keptUp = sentMicros() - slowestResultMicros.getAsLong() < LONGEST_LEAD_MICROS;
          if (keptUp || System.nanoTime() - sentNanos > TimeUnit.SECONDS.toNanos(1)) {
            sendSecond();
          }
        };
    sending = pacer.scheduleWithFixedDelay(tick, 0, pause, TimeUnit.MILLISECONDS);
  }

  /** Changes the bytes of every chunk from now on. */
  void rewrite(UnaryOperator<byte[]> change) {
    rewriting = change;
  }

  /** The signal time up to which every bed has been sent. */
  synchronized long sentMicros() {
    if (sending != null && sending.isDone()) {
      assertThatCode(sending::get).as("the bedsides").doesNotThrowAnyException();
    }
    return simulators.get(0).nextMicros();
  }

  /** Stops sending, and returns the seconds sent. */
  int pause() throws InterruptedException {
    pacer.shutdown();
    if (!pacer.awaitTermination(2, TimeUnit.MINUTES)) {
      throw new IllegalStateException("the bedsides are stuck");
    }
    return seconds;
  }

  /** Sends flat out up to this second, then ends every recording. */
  void finishAt(int lastSecond) {
    while (seconds < lastSecond) {
      sendSecond();
    }
    BEDS.forEach(bed -> send(bed, cluster.encode(Topic.SAMPLES, Chunks.endOfRecording())));
    producer.flush();
    if (failure.get() != null) {
      throw new IllegalStateException("a chunk was not stored", failure.get());
    }
  }

  @Override
  public void close() {
    pacer.shutdownNow();
    producer.close(Duration.ZERO);
  }

  private synchronized void sendSecond() {
    for (int bed = 0; bed < BEDS.size(); bed++) {
      int phase = Math.max(0, seconds - STAGGER_SECONDS * bed) / PHASE_SECONDS;
      Simulator simulator = simulators.get(bed).qtcMillis(phase % 2 == 0 ? 400 : 530);
      byte[] chunk = cluster.encode(Topic.SAMPLES, Chunks.toAvro(simulator.next(RATE_HZ)));
      send(BEDS.get(bed), rewriting.apply(chunk));
    }
    seconds++;
    sentNanos = System.nanoTime();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the callback keeps the failure
  private void send(String bed, byte[] bytes) {
    producer.send(
        new ProducerRecord<>(cluster.name(Topic.SAMPLES), bed, bytes),
        (stored, problem) -> failure.compareAndSet(null, problem));
  }
}
