package dev.isoline.ward.internal.live;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** One bed's newest chunks and beats, on one unbroken stretch of its device's clock. */
final class BedSignal {
  static final long KEEP_MICROS = 120_000_000;

  private static final int MAX_SAMPLES = 500_000;
  private static final int MAX_CHUNKS = 3000;
  private static final int MAX_BEATS = 600;

  /** A chunk's array, scale and name, for each lead. */
  private static final int BYTES_A_LEAD = 100;

  /** Something with its place among all that the ward has received. */
  record Held<T>(long sequence, T value) {}

  final long stretch;

  private final Deque<Held<Chunk>> chunks = new ArrayDeque<>();
  private final Deque<Held<Beat>> beats = new ArrayDeque<>();
  private long endMicros;
  private long receivedAt;
  private int samples;

  BedSignal(long stretch, Chunk first) {
    this.stretch = stretch;
    endMicros = first.startMicros();
  }

  long receivedAt() {
    return receivedAt;
  }

  long endMicros() {
    return endMicros;
  }

  /** False after a jump of the clock, or a gap longer than what is kept. */
  boolean continuesWith(Chunk chunk) {
    long gap = chunk.startMicros() - endMicros;
    return gap < KEEP_MICROS && (gap > -10_000_000 || holds(chunk));
  }

  void add(long sequence, Chunk whole, long now) {
    if (whole.endMicros() <= endMicros && holds(whole)) {
      return;
    }
    int most = Math.min(MAX_SAMPLES / whole.leads().size(), lengthOf(KEEP_MICROS, whole));
    Chunk chunk = last(most, whole);
    chunks.add(new Held<>(sequence, chunk));
    samples += size(chunk);
    endMicros = Math.max(endMicros, chunk.endMicros());
    receivedAt = now;
    while (samples > MAX_SAMPLES
        || chunks.size() > MAX_CHUNKS
        || chunks.element().value.endMicros() < endMicros - KEEP_MICROS) {
      samples -= size(chunks.remove().value);
    }
  }

  /** Drops the oldest signal until the rest fits. */
  void keepWithin(long bytes) {
    while (chunks.size() > 1 && bytes() > bytes) {
      samples -= size(chunks.remove().value);
    }
    if (bytes() > bytes) {
      Held<Chunk> only = chunks.remove();
      int length = (int) Math.max(1, bytes / Integer.BYTES / only.value.leads().size());
      chunks.add(new Held<>(only.sequence, last(length, only.value)));
      samples = size(chunks.element().value);
    }
  }

  boolean isStray() {
    return chunks.size() == 1 && beats.isEmpty();
  }

  private long bytes() {
    int leads = chunks.getLast().value.leads().size();
    return (long) samples * Integer.BYTES + (long) chunks.size() * (leads + 1) * BYTES_A_LEAD;
  }

  void add(long sequence, Beat beat) {
    beats.add(new Held<>(sequence, beat));
    if (beats.size() > MAX_BEATS) {
      beats.remove();
    }
  }

  List<Chunk> chunksAfter(long sequence) {
    return after(sequence, chunks);
  }

  List<Beat> beatsAfter(long sequence) {
    return after(sequence, beats).stream()
        .filter(beat -> Math.abs(beat.rMicros() - endMicros) < KEEP_MICROS)
        .toList();
  }

  static int lengthOf(long micros, Chunk chunk) {
    return (int) (micros * chunk.rateHz() / 1e6);
  }

  static Chunk last(int length, Chunk chunk) {
    return chunk.length() <= length ? chunk : chunk.slice(chunk.length() - length, chunk.length());
  }

  private boolean holds(Chunk chunk) {
    return chunks.stream().anyMatch(held -> held.value.endMicros() == chunk.endMicros());
  }

  private static int size(Chunk chunk) {
    return chunk.length() * chunk.leads().size();
  }

  private static <T> List<T> after(long sequence, Deque<Held<T>> all) {
    return all.stream().filter(held -> held.sequence > sequence).map(Held::value).toList();
  }
}
