package dev.isoline.schemas.mapping;

import java.util.Locale;

/** Why a record is on {@code ecg.rejected}. */
public enum RejectionCause {
  UNDECODABLE,
  INVALID,
  TOO_LATE,
  TOO_MANY_BEDS,
  FAULT,
  SECOND_DEVICE,
  /** A bed that nobody is admitted to sent only a moment of signal, and was forgotten. */
  TOO_SHORT;

  /** The name in the record and in the metrics. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
