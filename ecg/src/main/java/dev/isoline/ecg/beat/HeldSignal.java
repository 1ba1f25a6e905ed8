package dev.isoline.ecg.beat;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * The signal that is still to be measured, with its clock, its holes and its leads that are off.
 */
final class HeldSignal {

  private static final long MICROS_PER_SAMPLE = 1000L * Strip.MILLIS_PER_SAMPLE;

  /** More blocks than a window and the detector's lag. */
  private static final int SLOTS = 40;

  private final SampleBuffer samples;
  private final int[] leadsOffBySlot;
  private final List<Message.Hole> holes = new ArrayList<>();
  private long originMicros;

  HeldSignal(long originMicros, int leadCount) {
    this.originMicros = originMicros;
    samples = new SampleBuffer(leadCount, 0);
    leadsOffBySlot = new int[SLOTS];
  }

  HeldSignal(StateReader in) {
    originMicros = in.readLong();
    samples = new SampleBuffer(in);
    leadsOffBySlot = in.readInts();
    for (int left = in.readInt(); left > 0; left--) {
      holes.add(new Message.Hole(in.readLong(), in.readLong()));
    }
  }

  void save(StateWriter out) {
    samples.save(out.writeLong(originMicros));
    out.writeInts(leadsOffBySlot).writeInt(holes.size());
    holes.forEach(hole -> out.writeLong(hole.from()).writeLong(hole.to()));
  }

  SampleBuffer samples() {
    return samples;
  }

  void add(Block block) {
    samples.append(block.microvolts());
    leadsOffBySlot[slot(block.first())] = block.leadsOff();
  }

  void add(Message.Hole hole) {
    holes.add(hole);
  }

  void stepClock(long micros) {
    originMicros += micros;
  }

  long microsAt(long index) {
    return originMicros + index * MICROS_PER_SAMPLE;
  }

  /** A bit for each lead that is off at an index. */
  int leadsOffAt(long index) {
    return leadsOffBySlot[slot(index)];
  }

  /** Whether every lead is off for most of a stretch. */
  boolean isOff(long from, long to) {
    int balance = 0;
    for (long index = from; index < to; index += Block.LENGTH) {
      balance += Integer.bitCount(leadsOffAt(index)) == samples.leadCount() ? 1 : -1;
    }
    return balance > 0;
  }

  /** Where the unbroken signal that leads up to an index begins. */
  long wholeFrom(long index) {
    long from = 0;
    for (Message.Hole hole : holes) {
      from = hole.from() <= index ? Math.min(index, hole.to()) : from;
    }
    return from;
  }

  /** Where the unbroken signal that follows an index ends. */
  long wholeTo(long index) {
    for (Message.Hole hole : holes) {
      if (hole.to() > index) {
        return Math.max(index, hole.from());
      }
    }
    return samples.end();
  }

  /** The last hole before the index stays: an RR may yet reach across it. */
  void discardBefore(long index) {
    samples.discardBefore(index);
    while (holes.size() > 1 && holes.get(1).to() < index) {
      holes.remove(0);
    }
  }

  private static int slot(long index) {
    return (int) (index / Block.LENGTH % SLOTS);
  }
}
