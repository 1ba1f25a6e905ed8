package dev.isoline.schemas.topic;

import org.apache.kafka.common.errors.SerializationException;

/** These bytes are not a record of their topic, and trying again will not change that. */
public final class UndecodableException extends SerializationException {
  private static final long serialVersionUID = 1L;

  public UndecodableException(String reason) {
    super(reason);
  }
}
