package dev.isoline.topology.internal.flow;

/** Why a record was rejected, as the metrics count it. */
enum RejectionCause {
  UNDECODABLE,
  INVALID,
  TOO_LATE,
  TOO_MANY_BEDS,
  FAULT
}
