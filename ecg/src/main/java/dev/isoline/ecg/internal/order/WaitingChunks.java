package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chunks that do not continue the run, held until there are enough to tell why. */
final class WaitingChunks {

  /** A missing chunk is waited for until this much later signal has come. */
  static final long PATIENCE_MICROS = 5 * Packets.SECOND;

  static final int MAX_CHUNKS = 1000;

  /** Stamps that are rounded to the second can hide up to a second of signal, but no more. */
  private static final long OVERLAP_MICROS = 1_050_000;

  /** A chunk, and how much live signal there had been when it came. */
  private record Entry(Chunk chunk, long liveMicros) {}

  private final List<Entry> entries = new ArrayList<>();

  WaitingChunks() {}

  WaitingChunks(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      entries.add(new Entry(Packets.read(in), in.version() > 1 ? in.readLong() : 0));
    }
  }

  void save(StateWriter out) {
    out.writeInt(entries.size());
    for (Entry entry : entries) {
      Packets.write(entry.chunk, out);
      out.writeLong(entry.liveMicros);
    }
  }

  void add(Chunk chunk, long liveMicros) {
    entries.add(new Entry(chunk, liveMicros));
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  /** As they arrived, or as {@link #putInOrder} left them. */
  List<Chunk> chunks() {
    return entries.stream().map(Entry::chunk).toList();
  }

  Chunk first() {
    return entries.get(0).chunk;
  }

  Chunk last() {
    return entries.get(entries.size() - 1).chunk;
  }

  /** The signal that waits. The longest chunk does not count, so two long ones can swap places. */
  long micros() {
    var lengths = entries.stream().mapToLong(e -> Packets.micros(e.chunk)).summaryStatistics();
    return entries.isEmpty() ? 0 : lengths.getSum() - lengths.getMax();
  }

  boolean isFull() {
    return entries.size() > MAX_CHUNKS;
  }

  /** How much live signal came beside these chunks. A few old strays do not change the answer. */
  long liveMicrosBeside(long liveMicros) {
    long[] arrivals = entries.stream().mapToLong(Entry::liveMicros).sorted().toArray();
    return 2 * liveMicros - arrivals[arrivals.length / 2] - arrivals[(arrivals.length - 1) / 2];
  }

  /** Whether the chunks that pass the test hold two different signals for the same time. */
  boolean holdTwoSignals(Predicate<Chunk> test) {
    List<Chunk> chunks =
        chunks().stream()
            .filter(test)
            .sorted(Comparator.comparingLong(Chunk::startMicros))
            .toList();
    long surplusMicros = 0;
    for (int i = 1; i < chunks.size(); i++) {
      if (Packets.repeatedSamples(chunks.get(i - 1), chunks.get(i)) == 0) {
        surplusMicros += chunks.get(i - 1).endMicros() - chunks.get(i).startMicros();
      }
    }
    return surplusMicros > OVERLAP_MICROS;
  }

  /**
   * Sorts by stamp, unless the stamps are too noisy for that: they often run backwards, and sorting
   * does not make the chunks meet. The order of arrival is then the better guide.
   */
  void putInOrder() {
    List<Entry> sorted = new ArrayList<>(entries);
    sorted.sort(Comparator.comparingLong(entry -> entry.chunk.startMicros()));
    int backwards = 0;
    boolean slight = false;
    int meeting = 0;
    for (int i = 1; i < entries.size(); i++) {
      long step = entries.get(i).chunk.startMicros() - entries.get(i - 1).chunk.startMicros();
      backwards += step < 0 && step > -Packets.SECOND / 4 ? 1 : 0;
      // Two chunks that have really swapped places would be further apart.
      slight |= step < 0 && step > -Packets.micros(entries.get(i).chunk) / 4;
      long gap = sorted.get(i).chunk.startMicros() - sorted.get(i - 1).chunk.endMicros();
      meeting += Math.abs(gap) <= 2000 ? 1 : 0;
    }
    if ((backwards < 2 && !slight) || 2 * meeting >= entries.size()) {
      Collections.copy(entries, sorted);
    }
  }

  /** Removes and returns the first chunk that passes the test. */
  @Nullable Chunk take(Predicate<Chunk> test) {
    return takeOlderThan(Long.MAX_VALUE, test);
  }

  /** The same, among those that came before the live signal had reached this length. */
  @Nullable Chunk takeOlderThan(long liveMicros, Predicate<Chunk> test) {
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i).liveMicros < liveMicros && test.test(entries.get(i).chunk)) {
        return entries.remove(i).chunk;
      }
    }
    return null;
  }

  Chunk takeFirst() {
    return entries.remove(0).chunk;
  }
}
