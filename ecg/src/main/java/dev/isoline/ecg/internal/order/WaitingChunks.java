package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chunks that do not continue the signal yet, by start time. */
final class WaitingChunks {

  /** A missing chunk is waited for until this much later signal has come. */
  private static final long PATIENCE_MICROS = 5_000_000;

  private static final int MAX_CHUNKS = 1000;

  private final List<Chunk> chunks = new ArrayList<>();

  WaitingChunks() {}

  WaitingChunks(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      long startMicros = in.readLong();
      double rateHz = in.readDouble();
      List<String> leads = in.readStrings();
      int[][] counts = new int[leads.size()][];
      Arrays.setAll(counts, lead -> in.readInts());
      chunks.add(new Chunk(startMicros, rateHz, leads, in.readDoubles(), counts));
    }
  }

  void save(StateWriter out) {
    out.writeInt(chunks.size());
    for (Chunk chunk : chunks) {
      out.writeLong(chunk.startMicros()).writeDouble(chunk.rateHz()).writeStrings(chunk.leads());
      Arrays.stream(chunk.counts()).forEach(out::writeInts);
      out.writeDoubles(chunk.microvoltsPerCount());
    }
  }

  void add(Chunk chunk) {
    chunks.add(chunk);
    chunks.sort(Comparator.comparingLong(Chunk::startMicros));
  }

  boolean isEmpty() {
    return chunks.isEmpty();
  }

  /** The longest chunk does not count, so that two long chunks can change places. */
  boolean haveWaitedEnough() {
    long total = 0;
    long longest = 0;
    for (Chunk chunk : chunks) {
      long micros = chunk.endMicros() - chunk.startMicros();
      total += micros;
      longest = Math.max(longest, micros);
    }
    return total - longest >= PATIENCE_MICROS || chunks.size() > MAX_CHUNKS;
  }

  /** Removes and returns the earliest chunk that passes the test. */
  @Nullable Chunk take(Predicate<Chunk> test) {
    for (int i = 0; i < chunks.size(); i++) {
      if (test.test(chunks.get(i))) {
        return chunks.remove(i);
      }
    }
    return null;
  }
}
