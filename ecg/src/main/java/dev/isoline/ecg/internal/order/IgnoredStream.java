package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message.Refused;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/** A stream beside the live one that is not measured. Its chunks are known by their stamps. */
final class IgnoredStream {

  private static final long REACH_MICROS = 10 * Packets.SECOND;

  /** A second device is taken for the bed's own when it has sent this much with no other. */
  private static final long REPLACES_AFTER_MICROS = 60 * Packets.SECOND;

  /** Old signal comes in bursts, so it takes more of it to prove that the clock was set back. */
  private static final long SET_BACK_AFTER_MICROS = 900 * Packets.SECOND;

  final Refused.Cause cause;
  private Chunk end;

  /** What it has sent since the last live chunk; below 0, the live signal since its own last. */
  private long aloneMicros;

  IgnoredStream(Refused.Cause cause, Chunk latest) {
    this.cause = cause;
    end = latest.slice(latest.length() - 1, latest.length());
  }

  IgnoredStream(StateReader in) {
    cause = Refused.Cause.valueOf(in.readString());
    end = Packets.read(in);
    aloneMicros = in.readLong();
  }

  void save(StateWriter out) {
    Packets.write(end, out.writeString(cause.name()));
    out.writeLong(aloneMicros);
  }

  /** Whether a chunk goes on from this stream sooner than from the run; it then counts as sent. */
  boolean claims(Chunk chunk, CountedRun run) {
    long offMicros = Math.abs(chunk.startMicros() - end.endMicros());
    long offRunMicros = Math.abs(chunk.startMicros() - run.clock.nextMicros());
    long mostMicros =
        cause == Refused.Cause.SECOND_DEVICE ? REPLACES_AFTER_MICROS : SET_BACK_AFTER_MICROS;
    if (!Packets.haveSameLayout(end, chunk)
        || run.isContinuedBy(chunk)
        || offMicros > REACH_MICROS
        || (run.hasLayoutOf(chunk) && offRunMicros <= offMicros)
        || aloneMicros >= mostMicros) {
      return false;
    }
    end = chunk.slice(chunk.length() - 1, chunk.length());
    aloneMicros = Math.max(aloneMicros, 0) + Packets.micros(chunk);
    return true;
  }

  /** Counts a live chunk, and says whether this stream has stopped. */
  boolean hasStoppedBy(Chunk live) {
    aloneMicros = Math.min(aloneMicros, 0) - Packets.micros(live);
    return -aloneMicros > REACH_MICROS + Packets.micros(live);
  }
}
