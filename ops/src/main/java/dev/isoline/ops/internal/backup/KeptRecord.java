package dev.isoline.ops.internal.backup;
import org.jspecify.annotations.Nullable;
import dev.isoline.schemas.topic.Topic;

/**
 * A record on its way into or out of a backup.
 *
 * @param value null for a tombstone
 */
record KeptRecord(Topic<?> topic, String key, long timestampMillis, @Nullable Object value) {
  KeptRecord with(Object changed) {
    return new KeptRecord(topic, key, timestampMillis, changed);
  }
}
