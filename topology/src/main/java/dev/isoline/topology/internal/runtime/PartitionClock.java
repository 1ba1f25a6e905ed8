package dev.isoline.topology.internal.runtime;

import java.time.Duration;

/** One partition's {@link ListeningClock}, driven by repeated looks at its offsets. */
final class PartitionClock {

  /** After a longer wait for an answer, producers may not have been able to deliver either. */
  private static final Duration LONGEST_STEP = Duration.ofSeconds(2);

  private volatile long nowMillis;
  private volatile long processedMillis;
  private volatile long lag;
  private boolean observed;
  private long observedMillis;
  private long goalOffset;
  private long goalMillis;

  /** Takes the partition's end and the group's committed offset, as asked for at a wall time. */
  void observe(long wallMillis, long endOffset, long committedOffset) {
    long now = nowMillis;
    if (observed) {
      now += Math.min(wallMillis - observedMillis, LONGEST_STEP.toMillis());
    }
    observed = true;
    observedMillis = wallMillis;
    nowMillis = now;
    lag = Math.max(0, endOffset - committedOffset);
    // A busy partition is never read to its very end, but an earlier end is soon passed.
    if (committedOffset >= goalOffset) {
      processedMillis = committedOffset >= endOffset ? now : goalMillis;
      goalOffset = endOffset;
      goalMillis = now;
    }
  }

  long nowMillis() {
    return nowMillis;
  }

  long processedMillis() {
    return processedMillis;
  }

  long lag() {
    return lag;
  }
}
