package dev.isoline.producers.gateway;

import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.schemas.topic.Topic;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What has become of each bed's chunks since this gateway started: stored, measured or rejected. It
 * holds nothing about a patient, so that a device may read it.
 */
final class ChunkLedger {

  private static final int MAX_BEDS = 20_000;
  private static final int LISTED_REJECTIONS = 5;
  private static final long WARNING_MILLIS = 15_000;

  /** The topology is asked again after this long, by letting a chunk through. */
  private static final long NO_ROOM_MILLIS = 5000;

  /** One rejected chunk. {@code start} is its stamp, if it could be read. */
  record Rejection(String at, @Nullable String start, String device, String cause, String reason) {}

  /** The answer to a sender. Times are on the device's clock, and null until there is one. */
  record Report(
      String bed,
      long stored,
      long repeated,
      @Nullable String storedUntil,
      @Nullable String measuredUntil,
      @Nullable String status,
      @Nullable String measuredDevice,
      long backfilledSeconds,
      Map<String, Long> rejected,
      List<Rejection> latestRejections) {}

  private static final class Account {
    long stored;
    long repeated;
    long backfilledMicros;
    long rejectedMillis;
    long noRoomMillis;
    long publishedMillis;
    @Nullable Long storedUntilMicros;
    @Nullable Long measuredUntilMicros;
    @Nullable String status;
    @Nullable String measuredDevice;
    final Map<String, Long> rejected = new TreeMap<>();
    final Deque<Rejection> latest = new ArrayDeque<>(0);
  }

  private final InstantSource clock;
  private final Map<String, Account> accounts = new LinkedHashMap<>(16, 0.75f, true);

  ChunkLedger(InstantSource clock) {
    this.clock = clock;
  }

  Follower followedBy(Follower follower) {
    return follower
        .follow(Topic.INTERVALS, Start.END, record -> measured(record.key(), record.value()))
        .follow(
            Topic.REJECTED,
            Start.END,
            record -> {
              // A gateway's own refusals name no topic, and are counted where they happen.
              if (record.value().getTopic().endsWith(Topic.SAMPLES.baseName())) {
                rejected(record.key(), record.value());
              }
            });
  }

  synchronized void stored(BedChunk taken, boolean repeated) {
    Account account = account(taken.bed());
    if (repeated) {
      account.repeated++;
    } else {
      account.stored++;
      account.storedUntilMicros = taken.chunk().endMicros();
    }
  }

  synchronized void measured(String bed, IntervalEvent window) {
    Account account = account(bed);
    if (window.getBackfill()) {
      account.backfilledMicros += window.getEndMicros() - window.getStartMicros();
    } else {
      account.measuredUntilMicros = window.getEndMicros();
      account.status = Events.fromAvro(window).statusName();
      account.measuredDevice = window.getDevice();
    }
  }

  synchronized void rejected(String bed, RejectedRecord record) {
    Account account = account(bed);
    account.rejected.merge(record.getCause(), 1L, Long::sum);
    account.rejectedMillis = clock.millis();
    if (record.getCause().equals(RejectionCause.TOO_MANY_BEDS.label())
        && !record.getTopic().isEmpty()) {
      account.noRoomMillis = clock.millis();
    }
    account.latest.addFirst(
        new Rejection(
            Instant.ofEpochMilli(record.getRejectedMillis()).toString(),
            time(record.getStartMicros()),
            record.getDevice(),
            record.getCause(),
            record.getReason()));
    if (account.latest.size() > LISTED_REJECTIONS) {
      account.latest.removeLast();
    }
  }

  /** Whether a refusal at the door is due on {@code ecg.rejected}: one a bed every 15 s. */
  synchronized boolean mayPublishRefusal(String bed) {
    Account account = account(bed);
    boolean due = clock.millis() - account.publishedMillis >= WARNING_MILLIS;
    account.publishedMillis = due ? clock.millis() : account.publishedMillis;
    return due;
  }

  /** Why the topology has just had no room for this bed, if so. Its heap may be the smaller. */
  synchronized Optional<String> topologysRefusal(String bed) {
    return Optional.ofNullable(accounts.get(bed))
        .filter(account -> clock.millis() - account.noRoomMillis < NO_ROOM_MILLIS)
        .map(account -> account.latest.element().reason());
  }

  /** What a sender should know: the reason for a recent rejection of its own chunks. */
  synchronized Optional<String> warning(BedChunk taken) {
    return Optional.ofNullable(accounts.get(taken.bed()))
        .filter(account -> clock.millis() - account.rejectedMillis < WARNING_MILLIS)
        .map(account -> account.latest.element())
        .filter(rejection -> rejection.device().equals(taken.device()))
        .map(rejection -> "an earlier chunk was not measured: " + rejection.reason());
  }

  synchronized Optional<Report> report(String bed) {
    return Optional.ofNullable(accounts.get(bed))
        .map(
            account ->
                new Report(
                    bed,
                    account.stored,
                    account.repeated,
                    time(account.storedUntilMicros),
                    time(account.measuredUntilMicros),
                    account.status,
                    account.measuredDevice,
                    Math.round(account.backfilledMicros / 1e6),
                    new TreeMap<>(account.rejected),
                    List.copyOf(account.latest)));
  }

  private Account account(String bed) {
    Account account = accounts.computeIfAbsent(bed, unused -> new Account());
    if (accounts.size() > MAX_BEDS) {
      accounts.remove(accounts.keySet().iterator().next());
    }
    return account;
  }

  private static @Nullable String time(@Nullable Long micros) {
    return micros == null ? null : Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString();
  }
}
