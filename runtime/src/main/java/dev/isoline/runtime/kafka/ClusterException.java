package dev.isoline.runtime.kafka;

import org.jspecify.annotations.Nullable;

/** The brokers cannot be reached or are not set up as needed. The message says which and where. */
public final class ClusterException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ClusterException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
