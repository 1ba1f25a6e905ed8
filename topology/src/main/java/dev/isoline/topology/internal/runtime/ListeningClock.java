package dev.isoline.topology.internal.runtime;

/**
 * The wall clock by which silence is measured. It runs only while a partition of samples can be
 * reached, and it knows how far behind the reader is, so that neither an outage nor a backlog is
 * taken for a bed gone quiet.
 */
public interface ListeningClock {

  /** The partition's time now. Only differences mean something. */
  long nowMillis(int partition);

  /** Every chunk that had arrived by this time has been processed. */
  long processedMillis(int partition);

  /** How many partitions the samples have, or 0 while that is unknown. */
  int partitions();
}
