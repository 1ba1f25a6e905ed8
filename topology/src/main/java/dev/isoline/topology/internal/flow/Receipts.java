package dev.isoline.topology.internal.flow;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.streams.processor.TaskId;

/**
 * How the last processor tells the first what came of a batch, since a topology has no edge that
 * leads back. The intake needs that to time snapshots and to recover from a stage's fault in the
 * same transaction. A task forwards on one thread, so it has at most one receipt waiting.
 */
public final class Receipts {
  private final Map<TaskId, Batch> waiting = new ConcurrentHashMap<>();

  void put(TaskId task, Batch finished) {
    waiting.put(task, finished);
  }

  Batch take(TaskId task) {
    return Objects.requireNonNull(waiting.remove(task));
  }
}
