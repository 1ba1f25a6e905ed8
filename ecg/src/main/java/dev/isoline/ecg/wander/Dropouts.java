package dev.isoline.ecg.wander;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns counts into microvolts, bridges missing samples, and remembers where they were. */
final class Dropouts {

  /** More blocks than the wander stage ever holds. */
  private static final int SLOTS = 8;

  /** After this long a lead may come back at another level, which must not become a step. */
  private static final double LEVEL_LOST_SECONDS = 0.2;

  /** Less than this with no lead at all cannot hide a QRS, and is only bridged. */
  private static final double HOLE_SECONDS = 0.02;

  private final double rateHz;
  private final double[] levels;
  private final float[] held;
  private final long[] missingSince;
  private final int[] missingBySlotAndLead;
  private final long[] holeEdgesBySlot;

  Dropouts(double rateHz, int leadCount) {
    this.rateHz = rateHz;
    levels = new double[leadCount];
    held = new float[leadCount];
    missingSince = new long[leadCount];
    Arrays.fill(missingSince, Integer.MIN_VALUE);
    missingBySlotAndLead = new int[SLOTS * leadCount];
    holeEdgesBySlot = new long[2 * SLOTS];
  }

  Dropouts(StateReader in) {
    rateHz = in.readDouble();
    levels = in.readDoubles();
    held = in.readFloats();
    missingSince = in.readLongs();
    missingBySlotAndLead = in.readInts();
    holeEdgesBySlot = in.readLongs();
  }

  void save(StateWriter out) {
    out.writeDouble(rateHz).writeDoubles(levels).writeFloats(held).writeLongs(missingSince);
    out.writeInts(missingBySlotAndLead).writeLongs(holeEdgesBySlot);
  }

  /** Appends at most a second of a chunk. */
  void append(Chunk chunk, int from, int to, SampleBuffer target) {
    long first = target.end();
    int at = target.extend(to - from);
    if (isWhole(chunk, from, to)) {
      for (int lead = 0; lead < held.length; lead++) {
        int[] counts = chunk.counts()[lead];
        float[] out = target.lead(lead);
        double scale = chunk.microvoltsPerCount()[lead];
        double level = levels[lead];
        for (int i = from; i < to; i++) {
          out[at + i - from] = (float) (counts[i] * scale - level);
        }
        held[lead] = out[at + to - from - 1];
      }
      return;
    }
    for (int i = from; i < to; i++) {
      bridge(chunk, i, first + i - from);
      for (int lead = 0; lead < held.length; lead++) {
        target.lead(lead)[at + i - from] = held[lead];
      }
    }
  }

  /** The latest value of a lead. */
  float held(int lead) {
    return held[lead];
  }

  /** A bit for each lead that is missing in most of a block. Ask once. */
  int takeMissingLeads(long blockFirst, int length) {
    int leads = 0;
    for (int lead = 0; lead < held.length; lead++) {
      int cell = slot(blockFirst) * held.length + lead;
      leads |= 2 * missingBySlotAndLead[cell] > length * rateHz / Strip.RATE_HZ ? 1 << lead : 0;
      missingBySlotAndLead[cell] = 0;
    }
    return leads;
  }

  /** The part of a block in which every lead is missing. Ask once. */
  Message.@Nullable Hole takeHole(long blockFirst) {
    int cell = 2 * slot(blockFirst);
    Message.Hole hole = new Message.Hole(holeEdgesBySlot[cell], holeEdgesBySlot[cell + 1]);
    holeEdgesBySlot[cell + 1] = 0;
    return hole.to() == 0 ? null : hole;
  }

  private boolean isWhole(Chunk chunk, int from, int to) {
    for (int lead = 0; lead < held.length; lead++) {
      if (missingSince[lead] != Long.MAX_VALUE) {
        return false;
      }
      int[] counts = chunk.counts()[lead];
      for (int i = from; i < to; i++) {
        if (counts[i] == Chunk.MISSING) {
          return false;
        }
      }
    }
    return true;
  }

  private void bridge(Chunk chunk, int i, long sourceIndex) {
    long index = (long) (sourceIndex * Strip.RATE_HZ / rateHz);
    long allMissingSince = 0;
    for (int lead = 0; lead < held.length; lead++) {
      int count = chunk.counts()[lead][i];
      if (count == Chunk.MISSING) {
        missingSince[lead] = Math.min(missingSince[lead], sourceIndex);
        missingBySlotAndLead[slot(index) * held.length + lead]++;
      } else {
        double microvolts = count * chunk.microvoltsPerCount()[lead];
        if (missingSince[lead] < sourceIndex - LEVEL_LOST_SECONDS * rateHz) {
          levels[lead] = microvolts - held[lead];
        }
        missingSince[lead] = Long.MAX_VALUE;
        held[lead] = (float) (microvolts - levels[lead]);
      }
      allMissingSince = Math.max(allMissingSince, missingSince[lead]);
    }
    if (allMissingSince <= sourceIndex - HOLE_SECONDS * rateHz) {
      int cell = 2 * slot(index);
      if (holeEdgesBySlot[cell + 1] == 0) {
        holeEdgesBySlot[cell] = index;
      }
      holeEdgesBySlot[cell + 1] = index + 1;
    }
  }

  private static int slot(long index) {
    return (int) (index / Message.Block.LENGTH % SLOTS);
  }
}
