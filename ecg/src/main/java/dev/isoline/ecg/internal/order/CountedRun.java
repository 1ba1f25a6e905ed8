package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The run that is being measured: it counts the samples, and dates each chunk by that count. */
final class CountedRun {

  /** The count of samples is trusted until the fitted clock has drifted this far from it. */
  private static final long DRIFT_MICROS = 200_000;

  private static final int TAIL_SAMPLES = 8;

  final FittedClock clock;
  private boolean running;
  private long originMicros;
  private long samples;

  /** The last few samples, which show whether a chunk repeats them. It outlives its run. */
  private @Nullable Chunk tail;

  CountedRun() {
    clock = new FittedClock(0, 0);
  }

  CountedRun(StateReader in) {
    running = in.readBoolean();
    if (in.version() > 1) {
      originMicros = in.readLong();
      samples = in.readLong();
      clock = new FittedClock(in);
      tail = in.readBoolean() ? Packets.read(in) : null;
      return;
    }
    double rateHz = in.readDouble();
    List<String> leads = in.readStrings();
    originMicros = in.readLong();
    samples = in.readLong();
    long lastStartMicros = in.readLong();
    long nextMicros = in.readLong();
    clock = new FittedClock(nextMicros, nextMicros - lastStartMicros);
    int[][] last = Arrays.stream(in.readInts()).mapToObj(c -> new int[] {c}).toArray(int[][]::new);
    if (!leads.isEmpty()) {
      double[] scales = leads.stream().mapToDouble(lead -> 1).toArray();
      tail = new Chunk(nextMicros - Math.round(1e6 / rateHz), rateHz, leads, scales, last);
    }
  }

  void save(StateWriter out) {
    out.writeBoolean(running).writeLong(originMicros).writeLong(samples);
    clock.save(out);
    out.writeBoolean(tail != null);
    if (tail != null) {
      Packets.write(tail, out);
    }
  }

  boolean isRunning() {
    return running;
  }

  boolean hasEverRun() {
    return tail != null;
  }

  boolean hasLayoutOf(Chunk chunk) {
    return tail != null && Packets.haveSameLayout(tail, chunk);
  }

  boolean isContinuedBy(Chunk chunk) {
    return running && hasLayoutOf(chunk) && clock.fits(chunk);
  }

  /** How many samples at the start of a chunk the run already has. */
  int repeatedSamples(Chunk chunk) {
    boolean early = running && !clock.isNoisy() && !clock.fitsExactly(chunk);
    int repeated = early && tail != null ? Packets.repeatedSamples(tail, chunk) : 0;
    // A sample or two of a jittered chunk can be equal by chance.
    return repeated >= TAIL_SAMPLES || !clock.fits(chunk) ? repeated : 0;
  }

  void start(Chunk chunk, Consumer<Message> next) {
    end(next);
    running = true;
    originMicros = chunk.startMicros();
    samples = 0;
    clock.startAt(chunk);
    next.accept(new Message.RunStart(originMicros, chunk.rateHz(), chunk.leads()));
    append(chunk, next);
  }

  /** Appends a chunk whose stamp is believed. */
  void extend(Chunk chunk, Consumer<Message> next) {
    clock.fitTo(chunk);
    append(chunk, next);
  }

  /** Appends missing samples in place of lost chunks, and then the chunk that follows them. */
  void extendOverGap(Chunk chunk, long gapMicros, Consumer<Message> next) {
    int[][] counts = new int[chunk.leads().size()][];
    Arrays.fill(
        counts, Packets.missing((int) Math.max(1, Math.round(gapMicros / 1e6 * chunk.rateHz()))));
    append(new Chunk(0, chunk.rateHz(), chunk.leads(), chunk.microvoltsPerCount(), counts), next);
    extend(chunk, next);
  }

  /** Appends a chunk whatever its stamp. */
  void append(Chunk chunk, Consumer<Message> next) {
    long countedMicros = originMicros + Math.round(samples * 1e6 / chunk.rateHz());
    long driftMicros = clock.nextMicros() - countedMicros;
    if (Math.abs(driftMicros) > DRIFT_MICROS + clock.spreadMicros()) {
      originMicros += driftMicros;
      countedMicros += driftMicros;
      next.accept(new Message.ClockStep(driftMicros));
    }
    samples += chunk.length();
    clock.count(chunk);
    tail = chunk.slice(Math.max(0, chunk.length() - TAIL_SAMPLES), chunk.length());
    next.accept(new Message.Samples(chunk.startingAt(countedMicros)));
  }

  void end(Consumer<Message> next) {
    if (running) {
      running = false;
      next.accept(new Message.RunEnd());
    }
  }
}
