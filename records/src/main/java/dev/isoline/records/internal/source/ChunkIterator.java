package dev.isoline.records.internal.source;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Source.Block;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Turns a reader's blocks into chunks whose leads share one rate. */
public final class ChunkIterator implements Iterator<Chunk> {

  /** An EDF data record can hold far more. */
  private static final int MAX_CHUNK_SAMPLES = 2 * Block.SAMPLES;

  private final Path file;
  private final Source.Pass pass;
  private final List<String> leads;
  private final Timing timing;
  private final Decimator decimator;
  private @Nullable Block ahead;
  private @Nullable Block pastGap;
  private @Nullable Chunk ready;
  private int given;

  public ChunkIterator(Path file, Source.Pass pass, List<String> leads, Timing timing) {
    this.file = file;
    this.pass = pass;
    this.leads = leads;
    this.timing = timing;
    this.decimator = new Decimator(timing, leads.size());
    this.ahead = pass.next();
  }

  @Override
  public boolean hasNext() {
    while (ready == null && ahead != null) {
      Block block = ahead;
      ahead = after(block);
      boolean joined =
          ahead != null
              && Math.abs(ahead.startSeconds() - block.startSeconds() - block.seconds())
                  < 0.5 / timing.fastestHz();
      Block even = atOneRate(block, joined ? ahead : null);
      ready = toChunk(timing.divisor() == 1 ? even : decimator.reduce(even));
    }
    return ready != null;
  }

  @Override
  public Chunk next() {
    Chunk chunk = hasNext() ? ready : null;
    if (chunk == null) {
      throw new NoSuchElementException();
    }
    int to = Math.min(chunk.length(), given + MAX_CHUNK_SAMPLES);
    Chunk part = to - given == chunk.length() ? chunk : chunk.slice(given, to);
    given = to % chunk.length();
    ready = given == 0 ? null : chunk;
    return part;
  }

  /** The next block. A short gap is filled, or the signal chain would take it for clock jitter. */
  private @Nullable Block after(Block block) {
    Block next = pastGap == null ? pass.next() : pastGap;
    double endSeconds = block.startSeconds() + block.seconds();
    double gapSeconds = next == null || pastGap != null ? 0 : next.startSeconds() - endSeconds;
    boolean fill =
        gapSeconds * timing.fastestHz() >= 1 - 1e-3 && gapSeconds <= Block.MAX_FILLED_SECONDS;
    pastGap = fill ? next : null;
    if (!fill) {
      return next;
    }
    int[][] nothing = new int[leads.size()][];
    Arrays.fill(nothing, new int[] {Chunk.MISSING});
    return new Block(endSeconds, gapSeconds, block.microvoltsPerCount(), nothing);
  }

  private @Nullable Chunk toChunk(Block block) {
    if (block.counts()[0].length == 0) {
      return null;
    }
    long startMicros = Math.round(block.startSeconds() * 1e6);
    try {
      return new Chunk(
          startMicros, timing.rateHz(), leads, block.microvoltsPerCount(), block.counts());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file, String.valueOf(e.getMessage()));
    }
  }

  private Block atOneRate(Block block, @Nullable Block following) {
    int length = (int) Math.round(block.seconds() * timing.fastestHz());
    int[][] counts = block.counts().clone();
    for (int lead = 0; lead < counts.length; lead++) {
      if (counts[lead].length != length) {
        int after = following == null ? Chunk.MISSING : following.counts()[lead][0];
        counts[lead] = interpolated(counts[lead], after, length);
      }
    }
    return new Block(block.startSeconds(), block.seconds(), block.microvoltsPerCount(), counts);
  }

  private static int[] interpolated(int[] counts, int after, int length) {
    int[] result = new int[length];
    for (int i = 0; i < length; i++) {
      double position = (double) i * counts.length / length;
      int whole = (int) position;
      int left = counts[whole];
      int right = whole + 1 < counts.length ? counts[whole + 1] : after;
      result[i] =
          left == Chunk.MISSING || right == Chunk.MISSING
              ? left
              : (int) Math.round(left + (position - whole) * ((double) right - left));
    }
    return result;
  }
}
