package dev.isoline.ward.internal.api;

import java.util.concurrent.CompletableFuture;

/** How far the ward's state has followed the topics. */
public interface ReadProgress {

  enum Status {
    LIVE,
    /** The present values and the alerts are still being read after a start. */
    REBUILDING,
    /** Kafka does not answer, so what is shown is getting old. */
    LOST
  }

  Status status();

  /** Whether the trends reach up to now. After a start they take longer than the rest. */
  boolean historyComplete();

  /** Completes when the state shows every bed command published so far. */
  CompletableFuture<Void> commandsSeen();

  /** The same for parameter sets and proposals. */
  CompletableFuture<Void> tuningSeen();
}
