package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stretches of a device's time that the live signal skipped, which backfill may still fill. */
final class Gaps {

  /** A shorter stretch is too short to measure by itself. */
  static final long LEAST_MICROS = 10 * Packets.SECOND;

  static final long MAX_AGE_MICROS = 24 * 3600 * Packets.SECOND;

  /** A device may start its backfill this long before the gap, to be safe. */
  private static final long RUN_UP_MICROS = 300 * Packets.SECOND;

  private static final int MAX_GAPS = 16;

  private record Gap(long from, long to) {}

  private final List<Gap> gaps = new ArrayList<>();

  Gaps() {}

  Gaps(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      gaps.add(new Gap(in.readLong(), in.readLong()));
    }
  }

  void save(StateWriter out) {
    out.writeInt(gaps.size());
    gaps.forEach(gap -> out.writeLong(gap.from).writeLong(gap.to));
  }

  /** The live signal has gone from one time to another. If it went back, old gaps mean nothing. */
  void jumped(long fromMicros, long toMicros) {
    gaps.removeIf(gap -> gap.to > toMicros || gap.to < toMicros - MAX_AGE_MICROS);
    if (toMicros - fromMicros >= LEAST_MICROS) {
      add(Math.max(fromMicros, toMicros - MAX_AGE_MICROS), toMicros);
    }
  }

  /** Whether a chunk lies shortly before a gap, where a device repeats what it has already sent. */
  boolean isJustBeforeOne(Chunk chunk) {
    return gaps.stream()
        .filter(gap -> gap.to - gap.from >= LEAST_MICROS)
        .anyMatch(
            gap ->
                chunk.startMicros() < gap.from && chunk.startMicros() >= gap.from - RUN_UP_MICROS);
  }

  /**
   * The part of a chunk that fills a gap, if any. That time then counts as filled.
   *
   * @param errorMicros how far a stamp may be from the edge of a gap that it really touches
   */
  @Nullable Chunk fill(Chunk chunk, long errorMicros) {
    long start = chunk.startMicros();
    long end = chunk.endMicros();
    for (Gap gap : gaps) {
      long inside = Math.min(end, gap.to) - Math.max(start, gap.from - errorMicros);
      if (inside >= Math.min(Packets.SECOND, (end - start) / 2)) {
        gaps.remove(gap);
        add(gap.from, start - errorMicros);
        add(Math.min(Math.max(end, gap.from), gap.to - Math.min(errorMicros, 1)), gap.to);
        int from = start < gap.from - errorMicros - Packets.SECOND ? index(chunk, gap.from) : 0;
        int to =
            end > gap.to + errorMicros + Packets.SECOND ? index(chunk, gap.to) : chunk.length();
        return chunk.slice(from, to);
      }
    }
    return null;
  }

  private void add(long fromMicros, long toMicros) {
    if (toMicros > fromMicros) {
      gaps.add(new Gap(fromMicros, toMicros));
    }
    if (gaps.size() > MAX_GAPS) {
      gaps.remove(Collections.min(gaps, Comparator.comparingLong(gap -> gap.to - gap.from)));
    }
  }

  private static int index(Chunk chunk, long micros) {
    return (int) Math.round((micros - chunk.startMicros()) / 1e6 * chunk.rateHz());
  }
}
