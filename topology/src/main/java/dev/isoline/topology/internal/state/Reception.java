package dev.isoline.topology.internal.state;

/** Whether a bed's signal is expected. Stored by name. */
public enum Reception {
  /** No chunk has come yet, or the recording has ended: silence is normal. */
  IDLE,
  RECEIVING,
  /** Chunks have stopped coming, and the stages have been told. */
  SILENT
}
