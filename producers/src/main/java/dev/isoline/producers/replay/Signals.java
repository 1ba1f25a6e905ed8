package dev.isoline.producers.replay;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.Simulator;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lazy changes to a signal. */
public final class Signals {

  private Signals() {}

  /** The same samples in chunks of at most a second, as a monitor sends them. */
  static Iterator<Chunk> bySecond(Iterable<Chunk> signal) {
    Iterator<Chunk> chunks = signal.iterator();
    return new Iterator<>() {
      private Iterator<Chunk> pieces = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        return pieces.hasNext() || chunks.hasNext();
      }

      @Override
      public Chunk next() {
        if (!pieces.hasNext()) {
          pieces = cut(chunks.next());
        }
        return pieces.next();
      }
    };
  }

  /** A simulated patient's signal, for ever. */
  public static Iterable<Chunk> endless(Supplier<Simulator> patient) {
    return () -> {
      Simulator simulator = patient.get();
      return Stream.generate(() -> simulator.next((int) simulator.rateHz())).iterator();
    };
  }

  /** The signal over and over, with no gap. */
  public static Iterable<Chunk> looped(Iterable<Chunk> signal) {
    return () ->
        new Iterator<>() {
          private Iterator<Chunk> round = signal.iterator();
          private @Nullable Chunk latest;
          private long shiftMicros;

          @Override
          public boolean hasNext() {
            return latest != null || round.hasNext();
          }

          @Override
          public Chunk next() {
            if (!round.hasNext() && latest != null) {
              round = signal.iterator();
              shiftMicros = latest.endMicros();
            }
            Chunk chunk = round.next();
            latest = chunk.startingAt(shiftMicros + chunk.startMicros());
            return latest;
          }
        };
  }

  private static Iterator<Chunk> cut(Chunk chunk) {
    int step = (int) Math.round(chunk.rateHz());
    return IntStream.iterate(0, from -> from < chunk.length(), from -> from + step)
        .mapToObj(from -> chunk.slice(from, Math.min(from + step, chunk.length())))
        .iterator();
  }
}
