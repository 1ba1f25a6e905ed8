package dev.isoline.ecg.beat;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Cuts one run into 15 s windows, counted from its start, and has each measured when it is whole.
 */
final class RunWindows {

  private static final int WINDOW = 15 * Strip.RATE_HZ;

  /** A window waits this long for the beat that ends its last RR. */
  private static final int NEXT_BEAT_WAIT = 2 * Strip.RATE_HZ;

  /** Signal kept on both sides of a window, for the strips of its first and last beats. */
  private static final int MARGIN = Strip.RATE_HZ;

  private static final long NONE = -1;

  private final HeldSignal signal;
  private final WindowMeasurer measurer;
  private final SignalWatch watch;
  private long windowStart;
  private long[] rIndexes = {};
  private long lastMeasuredR = NONE;

  RunWindows(Message.RunStart start, Models models) {
    signal = new HeldSignal(start.originMicros(), start.leads().size());
    measurer = new WindowMeasurer(start.leads(), models);
    watch = new SignalWatch(signal, measurer.usual());
  }

  RunWindows(StateReader in, Models models) {
    signal = new HeldSignal(in);
    measurer = new WindowMeasurer(in, models);
    windowStart = in.readLong();
    rIndexes = in.readLongs();
    lastMeasuredR = in.readLong();
    watch =
        in.version() == 1
            ? new SignalWatch(signal, measurer.usual())
            : new SignalWatch(in, signal, measurer.usual());
  }

  void save(StateWriter out) {
    signal.save(out);
    measurer.save(out);
    out.writeLong(windowStart).writeLongs(rIndexes).writeLong(lastMeasuredR);
    watch.save(out);
  }

  void add(Message.Block block, Consumer<Message> next) {
    signal.add(block);
    watch.add(block, next);
  }

  void add(Message.Hole hole) {
    signal.add(hole);
  }

  void stepClock(long micros) {
    signal.stepClock(micros);
  }

  void add(Message.Detected detected, ParameterSet parameters, Consumer<Message> next) {
    for (long r : detected.rIndexes()) {
      if (r > lastR() && r >= windowStart && r < signal.samples().end()) {
        watch.watchPause(lastR(), r, true, next);
        rIndexes = Arrays.copyOf(rIndexes, rIndexes.length + 1);
        rIndexes[rIndexes.length - 1] = r;
      }
    }
    long settled = Math.min(detected.settledIndex(), signal.samples().end());
    watch.watchPause(lastR(), settled, false, next);
    while (signal.samples().end() >= windowStart + WINDOW + MARGIN
        && (lastR() >= windowStart + WINDOW || settled >= windowStart + WINDOW + NEXT_BEAT_WAIT)) {
      close(windowStart + WINDOW, parameters, next);
    }
  }

  void finish(ParameterSet parameters, Consumer<Message> next) {
    while (windowStart < signal.samples().end()) {
      close(Math.min(windowStart + WINDOW, signal.samples().end()), parameters, next);
    }
  }

  private long lastR() {
    return rIndexes.length > 0 ? rIndexes[rIndexes.length - 1] : lastMeasuredR;
  }

  private void close(long end, ParameterSet parameters, Consumer<Message> next) {
    List<Complex> complexes = new ArrayList<>();
    for (int i = 0; i < rIndexes.length && rIndexes[i] < end; i++) {
      long r = rIndexes[i];
      long following = i + 1 < rIndexes.length ? rIndexes[i + 1] : NONE;
      complexes.add(
          new Complex(
              r,
              rrMillis(lastMeasuredR, r),
              rrMillis(r, following),
              signal.wholeFrom(r),
              signal.wholeTo(r),
              signal.leadsOffAt(r)));
      lastMeasuredR = r;
    }
    measurer.survey(
        signal, watch, new WindowMeasurer.Span(windowStart, end, complexes), parameters, next);
    rIndexes = Arrays.copyOfRange(rIndexes, complexes.size(), rIndexes.length);
    windowStart = end;
    signal.discardBefore(end - MARGIN);
  }

  private double rrMillis(long from, long to) {
    boolean known = from != NONE && to != NONE && signal.wholeFrom(to) <= from;
    return known ? (double) (to - from) * Strip.MILLIS_PER_SAMPLE : Double.NaN;
  }
}
