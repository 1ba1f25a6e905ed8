package dev.isoline.producers.gateway;

import dev.isoline.access.Refusal;
import dev.isoline.ecg.Chunk;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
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

  private record Fingerprint(String bed, String device, long startMicros, int content) {
    static Fingerprint of(BedChunk taken) {
      Chunk chunk = taken.chunk();
      int content =
          Objects.hash(chunk.rateHz(), chunk.leads(), Arrays.deepHashCode(chunk.counts()));
      return new Fingerprint(taken.bed(), taken.device(), chunk.startMicros(), content);
    }
  }

  private final Publisher publisher;
  private final BedRouter router;
  private final ChunkLedger ledger;
  private final MeterRegistry meters;
  private final Semaphore freeBytes = new Semaphore(BUDGET_BYTES);
  private final Map<Fingerprint, CompletableFuture<Void>> recent = new LinkedHashMap<>();

  SampleIntake(Publisher publisher, BedRouter router, ChunkLedger ledger, MeterRegistry meters) {
    this.publisher = publisher;
    this.router = router;
    this.ledger = ledger;
    this.meters = meters;
    // Prometheus sees no increase in a counter that first appears with its first count.
    List.of("stored", "repeated", "invalid", "no_room", "pushed_back").forEach(this::chunks);
    meters.gauge("isoline.gateway.waiting.bytes", this, SampleIntake::waitingBytes);
  }

  /** Parsing happens inside the budget too, since it takes more memory than the request does. */
  Receipt take(int requestBytes, Supplier<BedChunk> parser) {
    router.requireBooksRead();
    int weight = Math.max(requestBytes, LEAST_WEIGHT_BYTES);
    if (!freeBytes.tryAcquire(weight)) {
      throw pushBack(429, "too much is waiting for Kafka; send this chunk again shortly");
    }
    Runnable release = () -> freeBytes.release(weight);
    boolean handedOver = false;
    try {
      BedChunk taken = admit(parser);
      var stored = new CompletableFuture<Void>();
      Optional<CompletableFuture<Void>> earlier =
          mayBeToldFromARepeat(taken.chunk())
              ? remember(Fingerprint.of(taken), stored)
              : Optional.empty();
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

  /** Counts a chunk that Kafka has confirmed, and gives what its sender should be warned of. */
  Optional<String> confirm(Receipt receipt) {
    chunks(receipt.repeated() ? "repeated" : "stored").increment();
    ledger.stored(receipt.taken(), receipt.repeated());
    return ledger.warning(receipt.taken());
  }

  /** The answer when Kafka has not confirmed a chunk in time. */
  Refusal unconfirmed() {
    return pushBack(503, "Kafka has not confirmed the chunk; send it again");
  }

  /** Reports a message with no usable ECG, since an HL7 sender may not listen to the answer. */
  void reportInvalid(String bed, String reason) {
    chunks("invalid").increment();
    report(bed, "", RejectionCause.INVALID, reason);
  }

  int waitingBytes() {
    return BUDGET_BYTES - freeBytes.availablePermits();
  }

  private BedChunk admit(Supplier<BedChunk> parser) {
    BedChunk routed;
    try {
      routed = router.route(parser.get());
    } catch (IllegalArgumentException e) {
      chunks("invalid").increment();
      throw e;
    }
    try {
      router.requireRoom(routed);
    } catch (Refusal full) {
      chunks("no_room").increment();
      report(routed.bed(), routed.device(), RejectionCause.TOO_MANY_BEDS, full.reason());
      throw full;
    }
    return routed;
  }

  /** With stamps rounded to the second, the short chunks of a flat second are all equal. */
  private static boolean mayBeToldFromARepeat(Chunk chunk) {
    return chunk.startMicros() % 1_000_000 != 0
        || chunk.length() >= chunk.rateHz()
        || !chunk.isFlat();
  }

  /** The record has no payload, which could name the patient. */
  private void report(String bed, String device, RejectionCause cause, String reason) {
    RejectedRecord record =
        RejectedRecord.newBuilder()
            .setPayload(ByteBuffer.allocate(0))
            .setBed(bed)
            .setDevice(device)
            .setCause(cause.label())
            .setReason(reason)
            .setRejectedMillis(System.currentTimeMillis())
            .build();
    ledger.rejected(bed, record);
    if (ledger.mayPublishRefusal(bed)) {
      var unused = publisher.send(Topic.REJECTED, bed, record);
    }
  }

  private Refusal pushBack(int status, String reason) {
    chunks("pushed_back").increment();
    return new Refusal(status, reason);
  }

  private Counter chunks(String outcome) {
    return meters.counter("isoline.gateway.chunks", "outcome", outcome);
  }

  private void write(BedChunk taken, CompletableFuture<Void> stored, Runnable release) {
    var unused =
        publisher
            .send(
                Topic.SAMPLES,
                taken.bed(),
                Chunks.toAvro(taken.chunk(), taken.device(), taken.assigned()))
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
