package dev.isoline.runtime.parameters;

import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.topic.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Folds {@code ecg.parameters} into the sets in force, by the topology's own rules. */
public final class ActiveSets {

  private final Map<String, ScopeState> scopes = new HashMap<>();
  private long highestVersion;

  /** Feeds this from a follower, and takes over that follower's handler for undecodable records. */
  public Follower followedBy(Follower follower) {
    return follower
        .follow(Topic.PARAMETERS, Start.BEGINNING, record -> accept(record.key(), record.value()))
        .onDeleted(Topic.PARAMETERS, key -> accept(key, null))
        .onUndecodable(
            (topic, record) -> {
              if (topic.equals(Topic.PARAMETERS)) {
                refuse(record.key());
              }
            });
  }

  /**
   * Takes the topic's next record, or null for a tombstone. Returns why it is refused, if it is.
   */
  public synchronized Optional<String> accept(String key, @Nullable ParameterRecord record) {
    if (record != null) {
      try {
        highestVersion = Math.max(highestVersion, ParameterRecords.checked(key, record).version());
      } catch (IllegalArgumentException e) {
        refuse(key);
        return Optional.of(String.valueOf(e.getMessage()));
      }
    }
    ParameterRecord set = record == null || record.getRemoved() ? null : record;
    scopes.put(Scopes.ofKey(key), state(key).accepting(key, set));
    return Optional.empty();
  }

  /** Takes the key of a record that could not be decoded. */
  public synchronized void refuse(String key) {
    scopes.put(Scopes.ofKey(key), state(key).refusing(key));
  }

  /** The set of each scope that has one, in the order of the scopes' names. */
  public synchronized Map<String, ParameterRecord> byScope() {
    Map<String, ParameterRecord> active = new TreeMap<>();
    scopes.forEach(
        (scope, state) -> {
          ParameterRecord record = state.active();
          if (record != null) {
            active.put(scope, record);
          }
        });
    return active;
  }

  /** The version of a scope's own set, or 0 if it has none. */
  public synchronized long version(String scope) {
    return of(scope).map(ParameterRecord::getVersion).orElse(0L);
  }

  /** A scope's own set. */
  public synchronized Optional<ParameterRecord> of(String scope) {
    return Optional.ofNullable(state(scope).active());
  }

  /** The sets in force whose spare copy is missing or old, as an outside producer leaves them. */
  public synchronized List<ParameterRecord> withoutSpare() {
    return scopes.values().stream()
        .filter(state -> !Objects.equals(state.good(), state.spare()))
        .flatMap(state -> Stream.ofNullable(state.good()))
        .toList();
  }

  synchronized long highestVersion() {
    return highestVersion;
  }

  private ScopeState state(String key) {
    return scopes.getOrDefault(Scopes.ofKey(key), ScopeState.EMPTY);
  }
}
