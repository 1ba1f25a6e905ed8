package dev.isoline.producers.gateway;

import dev.isoline.access.Refusal;
import dev.isoline.ecg.Chunk;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Writes chunks to Kafka with a bound on how much is under way. A chunk that comes again gets the
 * same answer as its first copy. One that comes again after a restart, or through another gateway,
 * is written, and the topology drops it by its time.
 */
final class SampleIntake {
  static final int BUDGET_BYTES = 16 << 20;
  private static final int LEAST_WEIGHT_BYTES = 4 << 10;
  private static final int REMEMBERED_CHUNKS = 100_000;

  /**
   * What the sender is told.
   *
   * @param stored completes when all replicas have the chunk
   */
  record Receipt(BedChunk taken, boolean repeated, CompletableFuture<Void> stored) {}

  private record Fingerprint(String bed, long startMicros, int content) {
    static Fingerprint of(BedChunk taken) {
      Chunk chunk = taken.chunk();
      int content =
          Objects.hash(chunk.rateHz(), chunk.leads(), Arrays.deepHashCode(chunk.counts()));
      return new Fingerprint(taken.bed(), chunk.startMicros(), content);
    }
  }

  private final Publisher publisher;
  private final Semaphore freeBytes = new Semaphore(BUDGET_BYTES);
  private final Map<Fingerprint, CompletableFuture<Void>> recent = new LinkedHashMap<>();

  SampleIntake(Publisher publisher) {
    this.publisher = publisher;
  }

  /** Parsing happens inside the budget too, since it takes more memory than the request does. */
  Receipt take(int requestBytes, Supplier<BedChunk> parser) {
    int weight = Math.max(requestBytes, LEAST_WEIGHT_BYTES);
    if (!freeBytes.tryAcquire(weight)) {
      throw new Refusal(429, "too much is waiting for Kafka; send this chunk again shortly");
    }
    Runnable release = () -> freeBytes.release(weight);
    boolean handedOver = false;
    try {
      BedChunk taken = parser.get();
      var stored = new CompletableFuture<Void>();
      Optional<CompletableFuture<Void>> earlier = remember(Fingerprint.of(taken), stored);
      if (earlier.isEmpty()) {
        write(taken, stored, release);
        handedOver = true;
      }
      return new Receipt(taken, earlier.isPresent(), earlier.orElse(stored).copy());
    } finally {
      if (!handedOver) {
        release.run();
      }
    }
  }

  int waitingBytes() {
    return BUDGET_BYTES - freeBytes.availablePermits();
  }

  private void write(BedChunk taken, CompletableFuture<Void> stored, Runnable release) {
    var unused =
        publisher
            .send(Topic.SAMPLES, taken.bed(), Chunks.toAvro(taken.chunk()))
            .whenComplete(
                (place, failure) -> {
                  release.run();
                  if (failure == null) {
                    stored.complete(null);
                  } else {
                    stored.completeExceptionally(failure);
                  }
                });
  }

  /** Gives the earlier copy's outcome instead, unless there is none or it failed. */
  private synchronized Optional<CompletableFuture<Void>> remember(
      Fingerprint fingerprint, CompletableFuture<Void> candidate) {
    CompletableFuture<Void> earlier = recent.get(fingerprint);
    if (earlier != null && !earlier.isCompletedExceptionally()) {
      return Optional.of(earlier);
    }
    recent.put(fingerprint, candidate);
    if (recent.size() > REMEMBERED_CHUNKS) {
      recent.remove(recent.keySet().iterator().next());
    }
    return Optional.empty();
  }
}
