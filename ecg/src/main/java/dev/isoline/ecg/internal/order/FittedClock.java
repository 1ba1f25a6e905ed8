package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.List;

/**
 * When a device's next sample is due: the count of its samples, fitted to its time stamps.
 *
 * <p>Each stamp is taken to be within {@code spread} of the truth, and so narrows the range in
 * which the next sample can lie. A stamp just outside that range moves it, which follows drift. The
 * spread starts at 0, and grows when stamps prove to be jittered or rounded to the second.
 */
final class FittedClock {

  /** Two stamps that are each off by 100 ms. */
  private static final long SLACK_MICROS = 200_000;

  private static final long EXACT_MICROS = 2000;
  private static final long LEAST_SPREAD_MICROS = 100_000;
  private static final long ROUNDED_SPREAD_MICROS = 500_000;
  private static final long MAX_SPREAD_MICROS = 1_000_000;
  private static final int STAMPS_THAT_PROVE_ROUNDING = 4;

  private long earliestMicros;
  private long latestMicros;
  private long spreadMicros;
  private long lastLengthMicros;
  private int wholeSecondStamps;

  FittedClock(long nextMicros, long lastLengthMicros) {
    earliestMicros = nextMicros;
    latestMicros = nextMicros;
    this.lastLengthMicros = lastLengthMicros;
  }

  FittedClock(StateReader in) {
    earliestMicros = in.readLong();
    latestMicros = in.readLong();
    spreadMicros = in.readLong();
    lastLengthMicros = in.readLong();
    wholeSecondStamps = in.readInt();
  }

  void save(StateWriter out) {
    out.writeLong(earliestMicros).writeLong(latestMicros).writeLong(spreadMicros);
    out.writeLong(lastLengthMicros).writeInt(wholeSecondStamps);
  }

  long nextMicros() {
    return (earliestMicros + latestMicros) / 2;
  }

  long spreadMicros() {
    return spreadMicros;
  }

  long lastLengthMicros() {
    return lastLengthMicros;
  }

  boolean isNoisy() {
    return spreadMicros > 0;
  }

  boolean isRounded() {
    return wholeSecondStamps >= STAMPS_THAT_PROVE_ROUNDING;
  }

  /** Looks at a stamp as it arrives. True stamps of chunks that end mid-second are not whole. */
  void observe(Chunk chunk) {
    long overMicros = (Packets.micros(chunk) + EXACT_MICROS) % Packets.SECOND;
    if (!Packets.isStampedToTheSecond(chunk)) {
      wholeSecondStamps = 0;
    } else if (overMicros > 2 * EXACT_MICROS && !isRounded()) {
      wholeSecondStamps++;
      if (isRounded()) {
        widenTo(ROUNDED_SPREAD_MICROS);
      }
    }
  }

  /** How far a stamp lies after (above 0) or before the times at which the next chunk may start. */
  long miss(Chunk chunk) {
    long stamp = chunk.startMicros();
    return Math.max(0, stamp - latestMicros - spreadMicros)
        + Math.min(0, stamp - earliestMicros + spreadMicros);
  }

  boolean fits(Chunk chunk) {
    return Math.abs(miss(chunk)) <= slack(chunk);
  }

  boolean fitsExactly(Chunk chunk) {
    return !isNoisy() && Math.abs(miss(chunk)) <= EXACT_MICROS;
  }

  /** Whether one chunk could come right after another, on this clock. */
  boolean follows(Chunk earlier, Chunk chunk) {
    return Math.abs(chunk.startMicros() - earlier.endMicros()) <= 2 * spreadMicros + slack(chunk);
  }

  void startAt(Chunk chunk) {
    earliestMicros = chunk.startMicros() - spreadMicros;
    latestMicros = chunk.startMicros() + spreadMicros;
  }

  /** Narrows or moves the fit by a stamp. */
  void fitTo(Chunk chunk) {
    long low = chunk.startMicros() - spreadMicros;
    long high = chunk.startMicros() + spreadMicros;
    earliestMicros = Math.max(low, Math.min(high, earliestMicros));
    latestMicros = Math.max(low, Math.min(high, latestMicros));
  }

  void count(Chunk chunk) {
    lastLengthMicros = Packets.micros(chunk);
    earliestMicros += lastLengthMicros;
    latestMicros += lastLengthMicros;
  }

  /**
   * Learns the jitter of chunks that are in order. Only stamps that come too early count, because
   * lost chunks also make stamps late.
   */
  void learnJitter(List<Chunk> chunks) {
    int early = 0;
    long worstMicros = 0;
    for (int i = 1; i < chunks.size(); i++) {
      long micros = chunks.get(i - 1).endMicros() - chunks.get(i).startMicros();
      if (micros > slack(chunks.get(i)) / 3
          && micros <= 2 * ROUNDED_SPREAD_MICROS
          && Packets.repeatedSamples(chunks.get(i - 1), chunks.get(i)) == 0) {
        early++;
        worstMicros = Math.max(worstMicros, micros);
      }
    }
    if (early >= Math.max(2, chunks.size() / 8)) {
      widenTo(Math.max(LEAST_SPREAD_MICROS, worstMicros / 2));
    }
  }

  /**
   * Whether only the first stamp is off: counted on from it, the other chunks are on time. A noisy
   * clock then allows for such a stamp from now on.
   */
  boolean excusesFirst(List<Chunk> chunks) {
    Chunk first = chunks.get(0);
    if (chunks.size() < 2 || Math.abs(miss(first)) > MAX_SPREAD_MICROS) {
      return false;
    }
    double sumMicros = 0;
    long dueMicros = nextMicros();
    for (int i = 1; i < chunks.size(); i++) {
      dueMicros += Packets.micros(chunks.get(i - 1));
      sumMicros += (double) (chunks.get(i).startMicros() - dueMicros);
    }
    long allowedMicros =
        isNoisy()
            ? Math.max(LEAST_SPREAD_MICROS, Math.min(SLACK_MICROS, Packets.micros(first) / 2))
                + (latestMicros - earliestMicros) / 2
            : slack(first);
    if (Math.abs(sumMicros / (chunks.size() - 1)) > allowedMicros) {
      return false;
    }
    if (isNoisy()) {
      widenTo(spreadMicros + Math.min(Math.abs(miss(first)), LEAST_SPREAD_MICROS));
    }
    return true;
  }

  /** A noisy clock has its spread to allow for errors, and needs little more. */
  private long slack(Chunk chunk) {
    long shorter = Math.min(Packets.micros(chunk), lastLengthMicros);
    return Math.min(SLACK_MICROS, isNoisy() ? 10_000 + shorter / 16 : shorter / 2);
  }

  private void widenTo(long micros) {
    long more = Math.max(0, Math.min(micros, MAX_SPREAD_MICROS) - spreadMicros);
    spreadMicros += more;
    earliestMicros -= more;
    latestMicros += more;
  }
}
