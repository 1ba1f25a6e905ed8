package dev.isoline.ward.internal;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.api.ReadProgress;
import dev.isoline.ward.internal.live.LiveOrder;
import dev.isoline.ward.internal.live.LiveSignals;
import dev.isoline.ward.internal.past.AlertStrips;
import dev.isoline.ward.internal.past.SavedTrends;
import dev.isoline.ward.internal.state.WardState;
import dev.isoline.ward.internal.tuning.TuningBook;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Reads the topics into the ward's state. Each reader has its own thread, so the present values and
 * the alerts are back within seconds of a restart, while a week of history is still being read.
 */
public final class WardFeed implements ReadProgress, AutoCloseable {
  private static final Duration PRESENT = Duration.ofMinutes(10);

  private final WardState state;
  private final LiveSignals signals;
  private final Follower commands;
  private final Follower present;
  private final Follower saved;
  private final Follower history;
  private final Follower strips;
  private final Follower live;
  private final Follower tuning;
  private final List<Follower> all;
  private final long startedNanos = System.nanoTime();

  public WardFeed(
      Cluster cluster,
      WardState state,
      LiveSignals signals,
      TuningBook book,
      SavedTrends trends,
      AlertStrips kept) {
    this.state = state;
    this.signals = signals;
    Instant now = Instant.now();
    commands =
        new Follower(cluster, "ward-commands")
            .follow(Topic.BEDS, Start.BEGINNING, state::acceptCommand)
            .follow(Topic.STAYS, Start.BEGINNING, state::acceptStay)
            .onDeleted(Topic.STAYS, state::acceptErasure)
            .follow(Topic.CHART, Start.BEGINNING, state::acceptChart);
    state.devices().followedBy(commands);
    present =
        new Follower(cluster, "ward-present")
            .follow(
                Topic.INTERVALS,
                Start.at(now.minus(PRESENT)),
                record -> {
                  state.acceptLatest(record);
                  signals.order().measured(record.key(), record.value().getDevice());
                })
            .follow(Topic.ALERTS, Start.at(now.minus(WardState.ALERT_SPAN)), state::acceptAlert);
    saved =
        new Follower(cluster, "ward-trends").follow(Topic.TRENDS, Start.BEGINNING, trends::accept);
    history = new Follower(cluster, "ward-history");
    // Blocks of trend begin on the hour, so every ward must begin to read on one.
    Start oldest = Start.at(now.minus(WardState.TREND_SPAN).truncatedTo(ChronoUnit.HOURS));
    var unused =
        saved
            .whenCaughtUp()
            .thenRun(
                () -> {
                  saved.close();
                  history
                      .follow(
                          Topic.INTERVALS, oldest.unlessAt(trends.readTo()), state::acceptHistory)
                      .start();
                });
    strips =
        new Follower(cluster, "ward-strips")
            .follow(Topic.STRIPS, Start.BEGINNING, kept::accept)
            .onDeleted(Topic.STRIPS, kept::deleted);
    live =
        new Follower(cluster, "ward-live")
            .follow(Topic.SAMPLES, Start.END, this::acceptSamples)
            .follow(
                Topic.BEATS, Start.END, r -> signals.accept(r.key(), Events.fromAvro(r.value())));
    tuning =
        new Follower(cluster, "ward-tuning")
            .follow(
                Topic.AUDIT,
                Start.BEGINNING,
                record -> {
                  state.acceptAudit(record.value());
                  book.acceptAudit(record.value());
                })
            .follow(Topic.PARAMETERS, Start.BEGINNING, r -> book.acceptSet(r.key(), r.value()))
            .onDeleted(Topic.PARAMETERS, key -> book.acceptSet(key, null))
            .onUndecodable(
                (topic, record) -> {
                  if (topic.equals(Topic.PARAMETERS)) {
                    book.refuseSet(record.key());
                  }
                });
    all = List.of(commands, present, saved, history, strips, live, tuning);
  }

  /** Who was in which bed is read first: it decides whose history a window joins. */
  @SuppressWarnings("FutureReturnValueIgnored") // it fails only when the ward is closed first
  public void start() {
    commands
        .whenCaughtUp()
        .thenRun(
            () -> {
              state.commandsRead();
              present.start();
              saved.start();
              live.start();
            });
    present.whenCaughtUp().thenRun(state::alertsRead);
    commands.start();
    tuning.start();
    strips.start();
  }

  @Override
  public Status status() {
    if (present.caughtUp()) {
      return commands.inTouch() && present.inTouch() && live() ? Status.LIVE : Status.LOST;
    }
    boolean starting = System.nanoTime() - startedNanos < Duration.ofSeconds(15).toNanos();
    return starting || commands.inTouch() ? Status.REBUILDING : Status.LOST;
  }

  @Override
  public boolean historyComplete() {
    return history.caughtUp();
  }

  @Override
  public CompletableFuture<Void> commandsSeen() {
    return commands.sync();
  }

  @Override
  public CompletableFuture<Void> tuningSeen() {
    return tuning.sync();
  }

  /** Whether it is known which alerts there are, and which of them have their strips. */
  public boolean stripsKnown() {
    return strips.caughtUp() && status() == Status.LIVE;
  }

  public boolean ready() {
    return status() == Status.LIVE && live.caughtUp();
  }

  public boolean live() {
    return all.stream().allMatch(Follower::live);
  }

  @Override
  public void close() {
    all.forEach(Follower::close);
  }

  private void acceptSamples(Received<SampleChunk> record) {
    if (record.value().getStartOfRecording()) {
      signals.clear(record.key());
    }
    if (Chunks.isMarker(record.value())) {
      return;
    }
    Message.Samples samples;
    try {
      samples = Chunks.samples(record.value());
    } catch (IllegalArgumentException e) {
      return; // the topology reports it on ecg.rejected
    }
    String bed = record.key();
    LiveOrder.Added added = signals.order().accept(bed, samples);
    // A stray packet makes no tile. Its signal is kept for a moment, in case more follows.
    boolean shown = added.steady() || state.knows(bed);
    for (Chunk chunk : added.chunks()) {
      if (!shown || state.acceptSignal(bed, chunk, added.device())) {
        signals.accept(bed, chunk);
      }
    }
  }
}
