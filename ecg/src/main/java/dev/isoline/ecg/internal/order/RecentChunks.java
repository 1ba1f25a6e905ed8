package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/** Fingerprints of the latest chunks, which tell a duplicate from a clock that was set back. */
final class RecentChunks {

  private static final int REMEMBERED = 256;
  private static final int PROBES = 16;
  private static final long MIX = 0x9E3779B97F4A7C15L;

  private final long[] fingerprints;
  private int next;

  RecentChunks() {
    fingerprints = new long[REMEMBERED];
  }

  RecentChunks(StateReader in) {
    fingerprints = in.readLongs();
    next = in.readInt();
  }

  void save(StateWriter out) {
    out.writeLongs(fingerprints).writeInt(next);
  }

  /** Remembers the chunk, and says whether it is new. */
  boolean add(Chunk chunk, String device) {
    long fingerprint = fingerprint(chunk, device);
    for (long known : fingerprints) {
      if (known == fingerprint) {
        return false;
      }
    }
    fingerprints[next] = fingerprint;
    next = (next + 1) % fingerprints.length;
    return true;
  }

  /** Chunks can share a stamp: one for each lead, or several within a rounded second. */
  private static long fingerprint(Chunk chunk, String device) {
    long hash = (chunk.startMicros() * MIX + chunk.length()) * MIX + device.hashCode();
    hash = hash * MIX + chunk.leads().hashCode();
    int step =
        Packets.isStampedToTheSecond(chunk) && Packets.micros(chunk) < Packets.SECOND
            ? 1
            : 1 + chunk.length() / PROBES;
    for (int[] lead : chunk.counts()) {
      for (int i = 0; i < lead.length; i += step) {
        hash = (Long.rotateLeft(hash, 31) + lead[i]) * MIX;
      }
    }
    return hash | 1; // an unused slot is 0
  }
}
