package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Drops duplicates, puts late chunks in order and cuts the signal into gap-free runs, on the bed's
 * own clock. A chunk that does not continue the signal waits. If the signal goes on without it, it
 * is refused; if more like it come, there was a gap or the clock jumped, and a new run starts.
 */
public final class OrderStage implements Stage {

  /** Time stamps may be off by this much, or by half a chunk if that is less. */
  private static final long JITTER_MICROS = 100_000;

  /** The count of samples is trusted until the time stamps have drifted this far from it. */
  private static final long DRIFT_MICROS = 200_000;

  /** A chunk further ahead than this has a wrong stamp, if the signal goes on without it. */
  private static final long REACH_MICROS = 60_000_000;

  private final RecentChunks recent;
  private final WaitingChunks waiting;
  private int noDataSeconds = Limits.DEFAULT.noDataSeconds();
  private boolean running;
  private double rateHz;
  private List<String> leads = List.of();
  private long originMicros;
  private long samples;
  private long lastStartMicros;
  private long expectedMicros;
  private int[] lastCounts = {};

  public OrderStage() {
    recent = new RecentChunks();
    waiting = new WaitingChunks();
  }

  public OrderStage(StateReader in) {
    recent = new RecentChunks(in);
    waiting = new WaitingChunks(in);
    noDataSeconds = in.readInt();
    running = in.readBoolean();
    rateHz = in.readDouble();
    leads = in.readStrings();
    originMicros = in.readLong();
    samples = in.readLong();
    lastStartMicros = in.readLong();
    expectedMicros = in.readLong();
    lastCounts = in.readInts();
  }

  @Override
  public void save(StateWriter out) {
    recent.save(out);
    waiting.save(out);
    out.writeInt(noDataSeconds).writeBoolean(running).writeDouble(rateHz).writeStrings(leads);
    out.writeLong(originMicros).writeLong(samples).writeLong(lastStartMicros);
    out.writeLong(expectedMicros).writeInts(lastCounts);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (message instanceof Message.Samples received) {
      receive(received.chunk(), next);
      return;
    }
    if (message instanceof Message.SetLimits set) {
      noDataSeconds = set.limits().noDataSeconds();
    } else if (message instanceof Message.Adopt adopt) {
      noDataSeconds = adopt.limits().noDataSeconds();
    } else if (endsTheSignal(message)) {
      while (!waiting.isEmpty()) {
        stopWaiting(next);
      }
      endRun(next);
    }
    next.accept(message);
  }

  private boolean endsTheSignal(Message message) {
    return message instanceof Message.Flush
        || message instanceof Message.Discharge
        || (message instanceof Message.Silence silence
            && silence.millis() >= noDataSeconds * 1000L);
  }

  private void receive(Chunk chunk, Consumer<Message> next) {
    if (!recent.add(chunk)) {
      return;
    }
    if (!running) {
      append(chunk, next);
    } else if (continues(chunk)) {
      refuseStrays(chunk, next);
      join(chunk, next);
      joinWaiting(next);
    } else {
      waiting.add(chunk);
      while (waiting.haveWaitedEnough()) {
        stopWaiting(next);
      }
    }
  }

  private boolean continues(Chunk chunk) {
    long tolerance = tolerance(chunk);
    return chunk.startMicros() <= expectedMicros + tolerance
        && chunk.endMicros() > expectedMicros + tolerance;
  }

  private long tolerance(Chunk chunk) {
    long shorter =
        Math.min(chunk.endMicros() - chunk.startMicros(), expectedMicros - lastStartMicros);
    return Math.min(JITTER_MICROS, shorter / 2);
  }

  /** The signal goes on, so what waits behind it or far ahead of it has no place. */
  private void refuseStrays(Chunk continuing, Consumer<Message> next) {
    for (Chunk stray = waiting.take(this::isStray);
        stray != null;
        stray = waiting.take(this::isStray)) {
      if (Math.abs(stray.endMicros() - continuing.startMicros()) <= tolerance(stray)
          && !repeatsLastSample(stray, stray.length() - 1)) {
        endRun(next); // the clock was set back a little, so the signal is not whole here
      }
      next.accept(new Message.TooLate(stray));
    }
  }

  private boolean isStray(Chunk chunk) {
    return isPast(chunk) || chunk.startMicros() > expectedMicros + REACH_MICROS;
  }

  private boolean isPast(Chunk chunk) {
    return chunk.endMicros() <= expectedMicros + tolerance(chunk);
  }

  private void joinWaiting(Consumer<Message> next) {
    for (Chunk chunk = waiting.take(this::continues);
        chunk != null;
        chunk = waiting.take(this::continues)) {
      join(chunk, next);
    }
  }

  /** Starts a new run, ahead of the old one if it can. A lone chunk from the past is refused. */
  private void stopWaiting(Consumer<Message> next) {
    Chunk first = waiting.take(chunk -> !isPast(chunk));
    if (first == null) {
      boolean clockWentBack = waiting.haveWaitedEnough();
      first = waiting.take(chunk -> true);
      if (first != null && !clockWentBack) {
        next.accept(new Message.TooLate(first));
        return;
      }
    }
    if (first != null) {
      endRun(next);
      append(first, next);
      joinWaiting(next);
    }
  }

  /** Appends a chunk that reaches past the signal so far, less what it repeats of it. */
  private void join(Chunk chunk, Consumer<Message> next) {
    long overlapMicros = expectedMicros - chunk.startMicros();
    int repeated = (int) Math.round(overlapMicros * chunk.rateHz() / 1e6);
    if (overlapMicros <= tolerance(chunk)) {
      append(chunk, next);
    } else if (repeated > 0
        && repeated < chunk.length()
        && repeatsLastSample(chunk, repeated - 1)) {
      append(chunk.slice(repeated, chunk.length()), next);
    } else {
      endRun(next);
      append(chunk, next);
    }
  }

  private boolean repeatsLastSample(Chunk chunk, int index) {
    return Arrays.equals(lastCounts, countsAt(chunk, index));
  }

  private static int[] countsAt(Chunk chunk, int index) {
    int[] counts = new int[chunk.leads().size()];
    Arrays.setAll(counts, lead -> chunk.counts()[lead][index]);
    return counts;
  }

  private void append(Chunk chunk, Consumer<Message> next) {
    if (chunk.rateHz() != rateHz || !chunk.leads().equals(leads)) {
      endRun(next);
    }
    if (!running) {
      running = true;
      rateHz = chunk.rateHz();
      leads = chunk.leads();
      originMicros = chunk.startMicros();
      samples = 0;
      next.accept(new Message.RunStart(originMicros, rateHz, leads));
    }
    long driftMicros = chunk.startMicros() - originMicros - Math.round(samples * 1e6 / rateHz);
    if (Math.abs(driftMicros) > DRIFT_MICROS) {
      originMicros += driftMicros;
      next.accept(new Message.ClockStep(driftMicros));
    }
    samples += chunk.length();
    lastStartMicros = chunk.startMicros();
    expectedMicros = chunk.endMicros();
    lastCounts = countsAt(chunk, chunk.length() - 1);
    next.accept(new Message.Samples(chunk));
  }

  private void endRun(Consumer<Message> next) {
    if (running) {
      running = false;
      next.accept(new Message.RunEnd());
    }
  }
}
