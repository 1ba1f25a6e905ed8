package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sums and storage for chunks. */
final class Packets {

  static final long SECOND = 1_000_000;

  private Packets() {}

  static long micros(Chunk chunk) {
    return chunk.endMicros() - chunk.startMicros();
  }

  static boolean isStampedToTheSecond(Chunk chunk) {
    return chunk.startMicros() % SECOND == 0;
  }

  static boolean haveSameLayout(Chunk one, Chunk other) {
    return one.rateHz() == other.rateHz() && one.leads().equals(other.leads());
  }

  /**
   * How many samples at the start of a chunk repeat the end of an earlier one, by both their time
   * and their values. It is 0 if they do not overlap, or if they differ where they do.
   */
  static int repeatedSamples(Chunk earlier, Chunk chunk) {
    long overlap = Math.round((earlier.endMicros() - chunk.startMicros()) / 1e6 * chunk.rateHz());
    if (overlap <= 0 || overlap > chunk.length() || !haveSameLayout(earlier, chunk)) {
      return 0;
    }
    int end = (int) overlap;
    int compared = Math.min(end, earlier.length());
    for (int lead = 0; lead < chunk.leads().size(); lead++) {
      int[] before = earlier.counts()[lead];
      if (!Arrays.equals(
          before,
          before.length - compared,
          before.length,
          chunk.counts()[lead],
          end - compared,
          end)) {
        return 0;
      }
    }
    return end;
  }

  static int[] missing(int length) {
    int[] counts = new int[length];
    Arrays.fill(counts, Chunk.MISSING);
    return counts;
  }

  static Chunk read(StateReader in) {
    long startMicros = in.readLong();
    double rateHz = in.readDouble();
    List<String> leads = in.readStrings();
    int[][] counts = new int[leads.size()][];
    Arrays.setAll(counts, lead -> in.readInts());
    return new Chunk(startMicros, rateHz, leads, in.readDoubles(), counts);
  }

  static void write(Chunk chunk, StateWriter out) {
    out.writeLong(chunk.startMicros()).writeDouble(chunk.rateHz()).writeStrings(chunk.leads());
    Arrays.stream(chunk.counts()).forEach(out::writeInts);
    out.writeDoubles(chunk.microvoltsPerCount());
  }

  static List<Chunk> readAll(StateReader in) {
    List<Chunk> chunks = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      chunks.add(read(in));
    }
    return chunks;
  }

  static void writeAll(List<Chunk> chunks, StateWriter out) {
    out.writeInt(chunks.size());
    chunks.forEach(chunk -> write(chunk, out));
  }
}
