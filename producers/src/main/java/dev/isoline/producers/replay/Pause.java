package dev.isoline.producers.replay;

import java.time.Duration;

/** How a long job waits, and learns that it should stop. */
public interface Pause {

  /** Waits this long at most, and returns true if the job should stop. */
  boolean await(Duration longest);
}
