package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.parameters.ActiveSets;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.runtime.parameters.PublishedModels;
import dev.isoline.runtime.parameters.Scopes;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.ModelRecord;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** What the topics have told the optimizer, and its way to write to the audit topic. */
public final class OptimizerTopics implements AutoCloseable {

  /** The author of all that the service publishes, and the key of its audit events. */
  static final String ACTOR = ParameterLog.OPTIMIZER;

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final ActiveSets sets = new ActiveSets();
  private final WardHistory ward = new WardHistory();
  private final Proposals proposals = new Proposals();
  private final Cluster cluster;
  private final PublishedModels models;
  private final Follower follower;
  private final Publisher publisher;
  private final MeterRegistry meters;

  public OptimizerTopics(Cluster cluster, MeterRegistry meters) {
    this.cluster = cluster;
    this.meters = meters;
    models = new PublishedModels(cluster);
    follower =
        sets.followedBy(ward.book().followedBy(new Follower(cluster, ACTOR)))
            .follow(Topic.PARAMETERS, Start.BEGINNING, this::acceptSet)
            .onDeleted(Topic.PARAMETERS, this::acceptTombstone)
            .follow(Topic.AUDIT, Start.BEGINNING, this::acceptAudit)
            .follow(Topic.BEDS, Start.BEGINNING, ward::acceptCommand)
            .follow(Topic.CORRECTIONS, Start.BEGINNING, ward::acceptCorrection);
    publisher = new Publisher(cluster);
  }

  public void start() {
    follower.start();
  }

  public boolean live() {
    return follower.live();
  }

  public boolean ready() {
    return follower.caughtUp() && follower.inTouch();
  }

  @Override
  public void close() {
    follower.close();
    publisher.close();
  }

  ActiveSets sets() {
    return sets;
  }

  WardHistory ward() {
    return ward;
  }

  Proposals proposals() {
    return proposals;
  }

  PublishedModels models() {
    return models;
  }

  void publish(ModelRecord model) {
    await(publisher.send(Topic.MODELS, String.valueOf(model.getId()), model));
  }

  /** Gives a shadow run the windows that the beds have had lately. */
  void readWindows(Duration span, ShadowRun shadow) {
    try (var reader = new Follower(cluster, "shadow")) {
      reader.follow(
          Topic.INTERVALS,
          Start.at(Instant.now().minus(span)),
          record ->
              shadow.accept(
                  record.key() + " " + record.value().getStayId(),
                  Events.fromAvro(record.value())));
      reader.readToEnd();
    }
  }

  /** The default set in force. */
  ParameterSet champion() {
    return sets.of(Scopes.DEFAULT).map(ParameterRecords::toSet).orElse(ParameterSet.defaults());
  }

  /** Returns when everything committed before the call has been read. */
  void catchUp() {
    await(follower.sync());
  }

  /** Writes an event, and returns when it has been read back. */
  void record(AuditEvent event) {
    await(publisher.send(Topic.AUDIT, ACTOR, event));
    meters.counter("isoline.optimizer.events", "action", event.getAction()).increment();
    catchUp();
  }

  /** Sends a command to a bed, and returns when it has been read back. */
  void command(String bed, BedCommand command) {
    await(publisher.send(Topic.BEDS, bed, command));
    catchUp();
  }

  private void acceptSet(Received<ParameterRecord> record) {
    if (sets.accept(record.key(), record.value()).isEmpty()
        && record.key().equals(record.value().getScope())) {
      ward.acceptSet(record.value(), record.timestampMillis());
    }
  }

  private void acceptTombstone(String key) {
    sets.accept(key, null);
    ward.acceptTombstone(key);
  }

  /**
   * Compaction drops a person's bed set once a learnt one replaces it; the audit topic keeps it.
   */
  private void acceptAudit(Received<AuditEvent> record) {
    ParameterRecord set = record.value().getParameters();
    if (set != null) {
      ward.acceptSet(set, record.timestampMillis());
    }
    proposals.accept(record.value());
  }

  private static void await(Future<?> work) {
    try {
      work.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the optimizer was stopped");
    } catch (ExecutionException | TimeoutException e) {
      throw new IllegalStateException("Kafka did not answer: " + e, e);
    }
  }
}
