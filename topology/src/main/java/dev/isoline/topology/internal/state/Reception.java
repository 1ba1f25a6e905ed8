package dev.isoline.topology.internal.state;

/** Whether a bed's signal is expected. Stored by name. */
public enum Reception {
  /** Nobody is admitted and no chunk has come, or the recording has ended: silence is normal. */
  IDLE,
  RECEIVING,
  /** Chunks have stopped coming, and the stages have been told. */
  SILENT,
  /** A patient has come to the bed, and no chunk since. */
  AWAITED,
  /** As {@link #AWAITED}, for longer than the limit, and the stages have been told. */
  MISSING
}
