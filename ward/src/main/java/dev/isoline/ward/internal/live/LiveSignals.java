package dev.isoline.ward.internal.live;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Holds what every bed sent last. Readers come with the cursor of their last answer and get what is
 * newer, so nothing is kept for any reader and none can hold another up.
 */
public final class LiveSignals {
  private static final double STRIP_RATE_HZ = 250;
  private static final double TRACE_RATE_HZ = 80;
  private static final long TRACE_MICROS = 5_000_000;
  private static final long LONGEST_TRACE_CHUNK_MICROS = 15_000_000;
  private static final Duration LIVE = Duration.ofSeconds(5);
  private static final Duration STRAY = Duration.ofMinutes(1);
  private static final Duration ABANDONED = Duration.ofMinutes(10);

  /**
   * @param stretch changes when what came before no longer belongs with this: another patient, or a
   *     jump of the clock
   * @param receivedAt when the newest chunk came, which may be minutes ago; 0 if none is held
   */
  public record Strip(
      String cursor, String stretch, long receivedAt, List<SignalRun> runs, List<Beat> beats) {}

  public record Trace(String bed, List<SignalRun> runs) {}

  public record Traces(String cursor, List<Trace> traces) {}

  private final InstantSource clock;
  private final Map<String, BedSignal> beds = new HashMap<>();
  private final LiveOrder order;
  private final long budgetBytes;
  private long sequence;
  private int trimmedForBeds;

  public LiveSignals(InstantSource clock) {
    this(clock, Long.MAX_VALUE);
  }

  /** The beds share this much heap evenly: the more of them, the shorter each one's strip. */
  public LiveSignals(InstantSource clock, long budgetBytes) {
    this.budgetBytes = budgetBytes;
    order = new LiveOrder(clock);
    this.clock = clock;
    // Above any cursor that an earlier process gave out.
    sequence = clock.millis() * 1000;
  }

  /** Picks the chunks that belong here from all that arrives. */
  public LiveOrder order() {
    return order;
  }

  public synchronized void accept(String bed, Chunk chunk) {
    BedSignal signal = beds.get(bed);
    if (signal == null || !signal.continuesWith(chunk)) {
      signal = new BedSignal(sequence, chunk);
      beds.put(bed, signal);
    }
    signal.add(++sequence, chunk, clock.millis());
    signal.keepWithin(budgetBytes / beds.size());
    if (beds.size() > trimmedForBeds * 11 / 10) {
      sweep(); // beds that have gone quiet must shrink too
    }
  }

  public synchronized void accept(String bed, Beat beat) {
    BedSignal signal = beds.get(bed);
    if (signal != null) {
      signal.add(++sequence, beat);
    }
  }

  public synchronized void clear(String bed) {
    beds.remove(bed);
    order.clear(bed);
  }

  public synchronized void sweep() {
    beds.values().removeIf(signal -> isOlder(signal, signal.isStray() ? STRAY : ABANDONED));
    beds.values().forEach(signal -> signal.keepWithin(budgetBytes / beds.size()));
    trimmedForBeds = beds.size();
  }

  /** All leads at 250 Hz or more, with the beats. */
  public Strip strip(String bed, long after) {
    BedSignal signal;
    List<Chunk> chunks;
    List<Beat> beats;
    String cursor;
    long receivedAt;
    synchronized (this) {
      cursor = Long.toString(sequence);
      signal = beds.get(bed);
      if (signal == null) {
        return new Strip(cursor, "", 0, List.of(), List.of());
      }
      receivedAt = signal.receivedAt();
      chunks = signal.chunksAfter(after);
      beats = signal.beatsAfter(after);
    }
    List<SignalRun> runs = SignalRun.of(inOrder(chunks), STRIP_RATE_HZ, false);
    return new Strip(cursor, Long.toString(signal.stretch), receivedAt, runs, beats);
  }

  /** The newest few seconds of one lead at about 80 Hz, for each bed that is sending. */
  public Traces traces(Map<String, Long> cursorsByBed) {
    Map<String, List<Chunk>> found = new LinkedHashMap<>();
    String cursor;
    synchronized (this) {
      cursor = Long.toString(sequence);
      cursorsByBed.forEach(
          (bed, after) -> {
            BedSignal signal = beds.get(bed);
            if (signal != null && !isOlder(signal, LIVE)) {
              found.put(bed, newest(signal.chunksAfter(after), signal.endMicros()));
            }
          });
    }
    List<Trace> traces = new ArrayList<>();
    found.values().removeIf(List::isEmpty);
    found.forEach(
        (bed, chunks) -> traces.add(new Trace(bed, SignalRun.of(chunks, TRACE_RATE_HZ, true))));
    return new Traces(cursor, traces);
  }

  private boolean isOlder(BedSignal signal, Duration age) {
    return signal.receivedAt() < clock.millis() - age.toMillis();
  }

  private static List<Chunk> newest(List<Chunk> chunks, long endMicros) {
    return inOrder(chunks).stream()
        .filter(chunk -> chunk.endMicros() > endMicros - TRACE_MICROS)
        .map(chunk -> BedSignal.last(BedSignal.lengthOf(LONGEST_TRACE_CHUNK_MICROS, chunk), chunk))
        .toList();
  }

  private static List<Chunk> inOrder(List<Chunk> chunks) {
    return chunks.stream().sorted(Comparator.comparingLong(Chunk::startMicros)).toList();
  }
}
