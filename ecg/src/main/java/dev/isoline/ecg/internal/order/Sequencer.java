package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Message.Refused;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts the chunks of one device in order, and sets apart those that are not its live signal.
 *
 * <p>A chunk that continues the run is passed on at once, and one that falls in a known gap is
 * backfill. Any other waits until 5 s of signal wait. If the run has stood still meanwhile, the
 * stamps were noisy, chunks were lost or the clock jumped. If it has gone on, there are two
 * streams: at the same pace they are two devices, and otherwise the later one is the live one.
 */
final class Sequencer {

  /** A chunk this close to its place may be the next one, with a bad stamp. */
  private static final long NEAR_MICROS = 1_200_000;

  /** Up to this much lost signal becomes missing samples, as it does in a file. */
  private static final long BRIDGED_MICROS = 1_000_000;

  /** A lone chunk is refused when the run has gone on for this long without it. */
  private static final long STRAY_MICROS = 10 * Packets.SECOND;

  /** Live chunks wait longer, since the run may be a burst of old signal that is catching up. */
  private static final long AHEAD_MICROS = 1200 * Packets.SECOND;

  private static final long YOUNG_MICROS = 60 * Packets.SECOND;

  private final CountedRun run;
  private final WaitingChunks waiting;
  private Gaps gaps = new Gaps();
  private @Nullable IgnoredStream ignored;

  /** All the signal that continued the run as it came. It stands in for the wall clock. */
  private long liveMicros;

  /** Until {@code liveMicros} reaches this, the run is known to be old signal after a silence. */
  private long catchingUpUntilMicros;

  /** Two signals with no names cover the same time, so neither can be measured. */
  private boolean entangled;

  Sequencer() {
    this(new WaitingChunks(), new CountedRun());
  }

  Sequencer(WaitingChunks waiting, CountedRun run) {
    this.waiting = waiting;
    this.run = run;
  }

  Sequencer(StateReader in) {
    this(new WaitingChunks(in), new CountedRun(in));
    gaps = new Gaps(in);
    ignored = in.readBoolean() ? new IgnoredStream(in) : null;
    liveMicros = in.readLong();
    catchingUpUntilMicros = in.readLong();
    entangled = in.readBoolean();
  }

  void save(StateWriter out) {
    waiting.save(out);
    run.save(out);
    gaps.save(out);
    out.writeBoolean(ignored != null);
    if (ignored != null) {
      ignored.save(out);
    }
    out.writeLong(liveMicros).writeLong(catchingUpUntilMicros).writeBoolean(entangled);
  }

  boolean isRunning() {
    return run.isRunning();
  }

  boolean isEntangled() {
    return entangled;
  }

  boolean hasRoundedStamps() {
    return run.clock.isRounded();
  }

  /** {@code named} says that the sender names its device, so all these chunks are one device's. */
  void accept(Chunk chunk, boolean named, Consumer<Message> next) {
    Chunk backfill =
        run.isContinuedBy(chunk) ? null : gaps.fill(chunk, 2 * run.clock.spreadMicros());
    if (backfill != null) {
      next.accept(new Message.Backfill(backfill));
      return;
    }
    if (ignored != null && ignored.claims(chunk, run)) {
      next.accept(new Refused(chunk, ignored.cause));
      return;
    }
    run.clock.observe(chunk);
    if (!run.isRunning() && !entangled) {
      boolean old = run.hasEverRun() && chunk.startMicros() <= run.clock.nextMicros() + NEAR_MICROS;
      catchingUpUntilMicros = old ? liveMicros + AHEAD_MICROS : 0;
      startRun(chunk, next);
    } else if (!isInDoubt(chunk) && join(chunk, next)) {
      wentOn(chunk, next);
    } else {
      waiting.add(chunk, liveMicros);
      if (isLiveBesideOldSignal(chunk)) {
        catchingUpUntilMicros = 0;
        switchToTheLaterStream(next);
      }
      while (hasWaitedEnough()) {
        decide(named, next);
      }
    }
  }

  /** Passes on what waits, and ends the run. */
  void finish(Consumer<Message> next) {
    if (entangled) {
      refuse(chunk -> true, Refused.Cause.SECOND_DEVICE, next);
      entangled = false;
    }
    waiting.putInOrder();
    if (waiting.chunks().stream().allMatch(this::isPast)) {
      refuse(chunk -> true, Refused.Cause.TOO_LATE, next);
    }
    refuseOlderThan(liveMicros, chunk -> !isAhead(chunk) && !isNear(chunk), next);
    while (!waiting.isEmpty()) {
      goOnFromTheFirst(next);
    }
    run.end(next);
  }

  /** Whether a chunk that fits may yet belong after one that waits, or compete with it. */
  private boolean isInDoubt(Chunk chunk) {
    if (waiting.isEmpty()) {
      return false;
    }
    Chunk last = waiting.last();
    return (run.hasLayoutOf(last) && run.clock.follows(last, chunk))
        || waiting.chunks().stream()
            .anyMatch(run.clock.fitsExactly(chunk) ? run::isContinuedBy : this::isNear);
  }

  /** Appends a chunk if it continues the run, less what it repeats of it. */
  private boolean join(Chunk chunk, Consumer<Message> next) {
    int repeated = run.repeatedSamples(chunk);
    if (repeated == 0 && run.isContinuedBy(chunk)) {
      run.extend(chunk, next);
      return true;
    }
    if (repeated > 0 && repeated < chunk.length()) {
      run.extend(chunk.slice(repeated, chunk.length()), next);
    }
    return repeated > 0;
  }

  private void wentOn(Chunk joined, Consumer<Message> next) {
    liveMicros += Packets.micros(joined);
    if (ignored != null && ignored.hasStoppedBy(joined)) {
      ignored = null;
    }
    if (waiting.isEmpty()) {
      return;
    }
    Predicate<Chunk> due = chunk -> run.hasLayoutOf(chunk) && run.clock.fitsExactly(chunk);
    for (Chunk chunk = waiting.take(due); chunk != null; chunk = waiting.take(due)) {
      run.extend(chunk, next);
    }
    refuseOlderThan(liveMicros - STRAY_MICROS, chunk -> !isAhead(chunk), next);
    refuseOlderThan(liveMicros - AHEAD_MICROS, chunk -> true, next);
  }

  /** After a silence a device may resume with old signal. Its live signal need not wait then. */
  private boolean isLiveBesideOldSignal(Chunk chunk) {
    return liveMicros < catchingUpUntilMicros
        && isAhead(chunk)
        && run.clock.miss(chunk) >= Gaps.LEAST_MICROS
        && waiting.chunks().stream()
            .anyMatch(earlier -> !earlier.equals(chunk) && run.clock.follows(earlier, chunk));
  }

  /** With long chunks, the run must have had the time to send its next. */
  private boolean hasWaitedEnough() {
    long chunkMicros = Math.min(run.clock.lastLengthMicros(), STRAY_MICROS);
    return waiting.micros() >= Math.max(WaitingChunks.PATIENCE_MICROS, chunkMicros)
        || waiting.isFull();
  }

  private void decide(boolean named, Consumer<Message> next) {
    // The batch in which one of two signals stops still holds some of each.
    boolean wasEntangled = entangled;
    entangled = waiting.holdTwoSignals(run::hasLayoutOf);
    Chunk last = waiting.last();
    long besideMicros = waiting.liveMicrosBeside(liveMicros);
    long paceErrorMicros = Math.max(waiting.micros() / 3, run.clock.lastLengthMicros());
    if (entangled || wasEntangled) {
      run.end(next);
      refuse(chunk -> true, Refused.Cause.SECOND_DEVICE, next);
    } else if (besideMicros == 0 && !isOldSignal(last)) {
      waiting.putInOrder();
      run.clock.learnJitter(waiting.chunks());
      goOnFromTheFirst(next);
    } else if (!named
        && besideMicros > 0
        && Math.abs(besideMicros - waiting.micros()) <= paceErrorMicros) {
      ignore(last, Refused.Cause.SECOND_DEVICE, next);
    } else if (!isPast(last)) {
      switchToTheLaterStream(next);
    } else {
      ignore(last, Refused.Cause.TOO_LATE, next);
    }
  }

  /** Whether a chunk lies where devices send stored signal, so that no clock was set back. */
  private boolean isOldSignal(Chunk chunk) {
    long ageMicros = -run.clock.miss(chunk);
    boolean beforeTheStart =
        liveMicros < YOUNG_MICROS
            && ageMicros > liveMicros + Gaps.LEAST_MICROS
            && ageMicros < Gaps.MAX_AGE_MICROS;
    return run.isRunning() && (beforeTheStart || gaps.isJustBeforeOne(chunk));
  }

  private void ignore(Chunk last, Refused.Cause cause, Consumer<Message> next) {
    ignored = new IgnoredStream(cause, last);
    refuse(chunk -> true, cause, next);
  }

  private void switchToTheLaterStream(Consumer<Message> next) {
    refuse(this::isPast, Refused.Cause.TOO_LATE, next);
    waiting.putInOrder();
    List<Chunk> chunks = waiting.chunks();
    run.clock.learnJitter(chunks);
    if (chunks.size() > 1
        && chunks.get(1).startMicros() - chunks.get(0).endMicros() > STRAY_MICROS) {
      next.accept(new Refused(waiting.takeFirst(), Refused.Cause.TOO_LATE));
    } else if (!chunks.isEmpty()) {
      goOnFromTheFirst(next);
    }
  }

  /** Finds a place for the first chunk that waits, or refuses it, and joins those that follow. */
  private void goOnFromTheFirst(Consumer<Message> next) {
    List<Chunk> chunks = waiting.chunks();
    Chunk first = waiting.takeFirst();
    boolean alike = run.isRunning() && run.hasLayoutOf(first);
    long gapMicros = first.startMicros() - run.clock.nextMicros();
    if (!join(first, next)) {
      if (alike && run.clock.excusesFirst(chunks)) {
        run.append(first, next);
      } else if (alike && gapMicros > 0 && gapMicros <= BRIDGED_MICROS) {
        run.extendOverGap(first, inWholeChunks(gapMicros, first), next);
      } else if (isPast(first) && !areOneStream(chunks)) {
        next.accept(new Refused(first, Refused.Cause.TOO_LATE));
      } else {
        startRun(first, next);
      }
    }
    while (!waiting.isEmpty() && join(waiting.first(), next)) {
      waiting.takeFirst();
    }
  }

  /** Noisy stamps do not give the length of a gap, but what is lost is whole chunks. */
  private long inWholeChunks(long gapMicros, Chunk chunk) {
    long micros = Packets.micros(chunk);
    return run.clock.isNoisy()
        ? Math.max(1, Math.round((double) gapMicros / micros)) * Math.min(micros, BRIDGED_MICROS)
        : gapMicros;
  }

  /** Whether most of the chunks go on from the first. */
  private boolean areOneStream(List<Chunk> chunks) {
    int joined = 1;
    while (joined < chunks.size()
        && run.clock.follows(chunks.get(joined - 1), chunks.get(joined))) {
      joined++;
    }
    return joined > 1 && 2 * joined > chunks.size();
  }

  private void startRun(Chunk chunk, Consumer<Message> next) {
    if (run.hasEverRun()) {
      gaps.jumped(run.clock.nextMicros(), chunk.startMicros());
    }
    run.start(chunk, next);
  }

  private boolean isNear(Chunk chunk) {
    return run.hasLayoutOf(chunk) && Math.abs(run.clock.miss(chunk)) <= NEAR_MICROS;
  }

  private boolean isPast(Chunk chunk) {
    return run.clock.miss(chunk) <= -Packets.micros(chunk) / 2;
  }

  /** Later than the run, by no more than backfill can be old. */
  private boolean isAhead(Chunk chunk) {
    return run.clock.miss(chunk) > 0 && run.clock.miss(chunk) <= Gaps.MAX_AGE_MICROS;
  }

  private void refuseOlderThan(long micros, Predicate<Chunk> test, Consumer<Message> next) {
    Chunk chunk;
    while ((chunk = waiting.takeOlderThan(micros, test)) != null) {
      next.accept(new Refused(chunk, Refused.Cause.TOO_LATE));
    }
  }

  private void refuse(Predicate<Chunk> test, Refused.Cause cause, Consumer<Message> next) {
    Chunk chunk;
    while ((chunk = waiting.take(test)) != null) {
      next.accept(new Refused(chunk, cause));
    }
  }
}
