package dev.isoline.topology.internal.state;

import dev.isoline.ecg.Chunk;

/**
 * Decides when a bed's stages are written out. A snapshot is tens of times larger than a chunk, so
 * rare ones save changelog bytes, while frequent ones shorten the journal that a cold start
 * replays.
 */
public final class SnapshotSchedule {

  /** State is smallest just after a window has closed. Three windows are 45 s. */
  private static final int WINDOWS = 3;

  private static final long MAX_SIGNAL_MICROS = 60_000_000;
  private static final int MAX_ENTRIES = 512;
  private static final int MAX_BYTES = 1 << 20;

  private int windows;
  private int entries;
  private int bytes;
  private long signalMicros;

  /** Beds that start together take their snapshots in different windows. */
  public SnapshotSchedule(String bed) {
    windows = Math.floorMod(bed.hashCode(), WINDOWS);
  }

  /** Whether to take a snapshot in place of journaling this chunk, which closed some windows. */
  public boolean due(Chunk chunk, int closedWindows) {
    windows += closedWindows;
    boolean turn = windows >= WINDOWS;
    windows %= WINDOWS;
    return turn
        || entries >= MAX_ENTRIES
        || bytes >= MAX_BYTES
        || signalMicros + chunk.endMicros() - chunk.startMicros() >= MAX_SIGNAL_MICROS;
  }

  public void journaled(Chunk chunk, int entryBytes) {
    entries++;
    bytes += entryBytes;
    signalMicros += chunk.endMicros() - chunk.startMicros();
  }

  /** The length of the journal, and so its next slot. */
  public int entries() {
    return entries;
  }

  public void restartJournal() {
    entries = 0;
    bytes = 0;
    signalMicros = 0;
  }
}
