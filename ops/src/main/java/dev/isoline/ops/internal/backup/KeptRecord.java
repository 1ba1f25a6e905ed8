package dev.isoline.ops.internal.backup;

import dev.isoline.schemas.topic.Topic;
import org.jspecify.annotations.Nullable;

/**
 * A record on its way into or out of a backup.
 *
 * @param value null for a tombstone
 */
record KeptRecord(Topic<?> topic, String key, long timestampMillis, @Nullable Object value) {
  KeptRecord with(@Nullable Object changed) {
    return new KeptRecord(topic, key, timestampMillis, changed);
  }
}
