package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Window;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a bed's live signal last broke off, which tells whether a window is still of the present.
 */
final class SignalFlow {

  private static final long BREAK_MICROS = 10_000_000;

  /** The longest that a window's end is behind the signal while nothing has broken off. */
  private static final long LAG_MICROS = 30_000_000;

  private static final long SENDING_MILLIS = 5000;

  private boolean started;
  private @Nullable String device;
  private long resumedMicros;
  private long endMicros;
  private long heardAt;

  void accept(Chunk chunk, @Nullable String from, long now) {
    long gap = chunk.startMicros() - endMicros;
    boolean other = gap < -BREAK_MICROS || !Objects.equals(device, from);
    if (started && other && now - heardAt < SENDING_MILLIS) {
      return; // backfill or a second device, beside the live signal
    }
    if (!started || other || gap > BREAK_MICROS) {
      resumedMicros = chunk.startMicros() - (started ? BREAK_MICROS / 2 : LAG_MICROS);
      endMicros = chunk.endMicros();
    }
    started = true;
    device = from;
    endMicros = Math.max(endMicros, chunk.endMicros());
    heardAt = now;
  }

  /** Whether signal has come after a break that lies after this window. */
  boolean outdates(Window window) {
    return started
        && (window.endMicros() <= resumedMicros || window.endMicros() > endMicros + 2 * LAG_MICROS);
  }
}
