package dev.isoline.runtime.parameters;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.ClusterException;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads and changes the parameter sets. It holds no connection between calls.
 *
 * <p>Every writer uses the same transactional id. Starting a transaction fences any other writer,
 * so reading the topic after that and then committing is a compare-and-set across processes. The
 * set, its spare copy and its audit event are committed together.
 */
public final class ParameterLog {

  /** The author of what the optimizer publishes. */
  public static final String OPTIMIZER = "optimizer";

  private static final Logger LOG = LoggerFactory.getLogger(ParameterLog.class);
  private static final String TRANSACTIONAL_ID = "isoline-parameters";
  private static final int ATTEMPTS = 12;
  private static final Duration BACK_OFF = Duration.ofMillis(200);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Cluster cluster;

  public ParameterLog(Cluster cluster) {
    this.cluster = cluster;
  }

  /** The set in force for each scope that has one. With none, the shipped set is the default. */
  public Map<String, ParameterRecord> active() {
    return read().byScope();
  }

  /** Everything published or removed under a scope, oldest first. It reads all the audit topic. */
  public List<ParameterRecord> history(String scope) {
    Map<Long, ParameterRecord> byVersion = new TreeMap<>();
    ActiveSets sets = new ActiveSets();
    try (Follower follower = sets.followedBy(new Follower(cluster, "parameter-history"))) {
      follower.follow(
          Topic.AUDIT,
          Start.BEGINNING,
          event -> {
            ParameterRecord record = event.value().getParameters();
            if (record != null && record.getScope().equals(scope)) {
              byVersion.put(record.getVersion(), record);
            }
          });
      follower.readToEnd();
    }
    // An outside producer may have published with no audit event.
    Optional.ofNullable(sets.byScope().get(scope))
        .ifPresent(record -> byVersion.put(record.getVersion(), record));
    return List.copyOf(byVersion.values());
  }

  /**
   * Publishes a set under the next version, and returns once readers can see it.
   *
   * @param expectedVersion the version of the scope's own set, or 0 if it has none
   * @throws StaleVersionException when that is no longer so
   * @throws IllegalArgumentException when its model is missing, or the beds cannot afford it
   */
  public ParameterRecord publish(
      String scope,
      ParameterSet set,
      long expectedVersion,
      Map<String, Double> scores,
      String author,
      String reason) {
    Models models = new PublishedModels(cluster).models();
    ParameterRecords.loaded(set, models);
    if (scope.equals(Scopes.DEFAULT)) {
      requireAffordable(set, models);
    }
    return change(
            sets -> {
              if (sets.version(scope) != expectedVersion) {
                throw new StaleVersionException(expectedVersion, sets.version(scope));
              }
              return Optional.of(
                  next(sets, scope, author, reason)
                      .setValues(set.toTexts())
                      .setScores(scores)
                      .build());
            })
        .orElseThrow();
  }

  /**
   * Publishes the values of an earlier version again, under a new version. Version 0 is no set of
   * the scope's own, so going back to it removes the set.
   *
   * @param toVersion empty for one step back; a second rollback goes a second step
   * @throws IllegalArgumentException when there is nothing to go back to, or the set was made for a
   *     patient who may have left the bed
   */
  public ParameterRecord rollback(String scope, OptionalLong toVersion, String author) {
    ParameterRecord current = active().get(Scopes.checked(scope));
    long currentVersion = current == null ? 0 : current.getVersion();
    List<ParameterRecord> history = history(scope);
    long target = toVersion.orElse(current == null ? 0 : stepBack(current, history));
    String reason = ParameterRecords.rollbackReason(target);
    if (target == 0) {
      return remove(scope, author, reason)
          .orElseThrow(() -> new IllegalArgumentException(scope + " has no set to roll back"));
    }
    ParameterRecord earlier =
        history.stream()
            .filter(record -> record.getVersion() == target && !record.getRemoved())
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException(scope + " has no set of version " + target));
    if (!scope.equals(Scopes.DEFAULT) && wasAnotherPatients(earlier)) {
      throw new IllegalArgumentException(
          "version "
              + target
              + " was made for one patient of "
              + scope
              + ", and cannot be used again");
    }
    return publish(
        scope,
        ParameterRecords.toSet(earlier),
        currentVersion,
        earlier.getScores(),
        author,
        reason);
  }

  /** Takes a scope's own set away; empty if it had none. */
  public Optional<ParameterRecord> remove(String scope, String author, String reason) {
    return removeIf(scope, version -> true, author, reason);
  }

  /** As {@link #remove}, but only a set whose version passes the test. */
  public Optional<ParameterRecord> removeIf(
      String scope, LongPredicate version, String author, String reason) {
    return change(
        sets ->
            sets.version(scope) == 0 || !version.test(sets.version(scope))
                ? Optional.empty()
                : Optional.of(
                    next(sets, scope, author, reason)
                        .setValues(Map.of())
                        .setRemoved(true)
                        .build()));
  }

  /** What a set replaced when it was first published, not when a rollback restored it. */
  private static long stepBack(ParameterRecord set, List<ParameterRecord> history) {
    long restored = ParameterRecords.restoredVersion(set).orElse(0);
    return history.stream()
        .filter(record -> record.getVersion() == restored && restored < set.getVersion())
        .findFirst()
        .map(record -> stepBack(record, history))
        .orElse(set.getParentVersion());
  }

  /** Only another method or another model changes the cost by much. */
  private void requireAffordable(ParameterSet set, Models models) {
    ParameterSet inForce =
        read().of(Scopes.DEFAULT).map(ParameterRecords::toSet).orElse(ParameterSet.defaults());
    if (ParameterSet.declared().stream()
        .filter(parameter -> parameter.isChoice() || parameter.equals(AutoParameters.MODEL))
        .allMatch(parameter -> set.text(parameter).equals(inForce.text(parameter)))) {
      return;
    }
    Optional<String> objection = Optional.empty();
    try {
      objection = RunningLoad.read(cluster).objection(inForce, set, models);
    } catch (ClusterException | AuthorizationException e) {
      // A principal with the rights that 0.1.0 asked for must still be able to publish.
      LOG.warn("Cannot tell whether the running beds can afford the set: {}", e.getMessage());
    }
    if (objection.isPresent()) {
      throw new IllegalArgumentException(objection.get());
    }
  }

  private static ParameterRecord.Builder next(
      ActiveSets sets, String scope, String author, String reason) {
    return ParameterRecord.newBuilder()
        .setScope(Scopes.checked(scope))
        .setVersion(sets.highestVersion() + 1)
        .setParentVersion(sets.version(scope))
        .setAuthor(author)
        .setReason(reason)
        .setPublishedMillis(System.currentTimeMillis());
  }

  /** The optimizer removes a bed's set when its patient leaves. */
  private boolean wasAnotherPatients(ParameterRecord set) {
    return ParameterRecords.isFittedToAPatient(set)
        || history(set.getScope()).stream()
            .anyMatch(
                later ->
                    later.getVersion() > set.getVersion()
                        && later.getRemoved()
                        && later.getAuthor().equals(OPTIMIZER));
  }

  private ActiveSets read() {
    ActiveSets sets = new ActiveSets();
    try (Follower follower = sets.followedBy(new Follower(cluster, "parameters"))) {
      follower.readToEnd();
    }
    return sets;
  }

  private Optional<ParameterRecord> change(Function<ActiveSets, Optional<ParameterRecord>> decide) {
    for (int attempt = 1; ; attempt++) {
      Producer<String, byte[]> producer =
          cluster.producer(
              Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, cluster.prefixed(TRANSACTIONAL_ID)));
      try {
        producer.initTransactions();
        Optional<ParameterRecord> record = decide.apply(read());
        if (record.isPresent()) {
          commit(producer, record.get());
          awaitVisible(record.get());
        }
        return record;
      } catch (RuntimeException e) {
        if (!isFenced(e) || attempt == ATTEMPTS) {
          throw e;
        }
      } finally {
        producer.close(Duration.ofSeconds(1));
      }
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(BACK_OFF.toNanos() * attempt));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the commit fails if a send did
  private void commit(Producer<String, byte[]> producer, ParameterRecord record) {
    String topic = cluster.name(Topic.PARAMETERS);
    String scope = record.getScope();
    byte[] set = cluster.encode(Topic.PARAMETERS, record);
    byte[] audit = cluster.encode(Topic.AUDIT, ParameterRecords.audit(record));
    producer.beginTransaction();
    producer.send(
        new ProducerRecord<>(topic, Scopes.lastGood(scope), record.getRemoved() ? null : set));
    producer.send(new ProducerRecord<>(topic, scope, set));
    producer.send(new ProducerRecord<>(cluster.name(Topic.AUDIT), "parameters/" + scope, audit));
    producer.commitTransaction();
  }

  /** A commit returns a moment before the brokers show its records. */
  private void awaitVisible(ParameterRecord record) {
    long start = System.nanoTime();
    while (read().highestVersion() < record.getVersion()
        && System.nanoTime() - start < PATIENCE.toNanos()) {
      LockSupport.parkNanos(BACK_OFF.toNanos());
    }
  }

  private static boolean isFenced(@Nullable Throwable failure) {
    return failure != null
        && (failure instanceof ProducerFencedException
            || failure instanceof InvalidProducerEpochException
            || failure instanceof InvalidTxnStateException
            || isFenced(failure.getCause()));
  }
}
