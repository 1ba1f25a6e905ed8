package dev.isoline.ecg.internal.order;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Measures backfill with its own copy of the stages before it, so that the live signal is never
 * interrupted. Its windows leave as {@link Message.Backfilled}, which no alert rule looks at.
 */
public final class BackfillStage implements Stage {

  /** Backfill is over when this many live windows in a row have come without any. */
  private static final int IDLE_WINDOWS = 2;

  private final Function<Message.Backfill, List<Stage>> maker;
  private List<Stage> stages;
  private long endMicros;
  private int idleWindows;

  /** The maker gives fresh stages for a stretch of backfill that starts with this message. */
  public BackfillStage(Function<Message.Backfill, List<Stage>> maker) {
    this.maker = maker;
    stages = List.of();
  }

  /** The caller saves and restores the inner stages, since it knows their formats. */
  public BackfillStage(
      List<Stage> stages, StateReader in, Function<Message.Backfill, List<Stage>> maker) {
    this.maker = maker;
    this.stages = stages;
    endMicros = in.readLong();
    idleWindows = in.readInt();
  }

  /** Empty unless backfill is under way. */
  public List<Stage> stages() {
    return stages;
  }

  @Override
  public void save(StateWriter out) {
    out.writeLong(endMicros).writeInt(idleWindows);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (message instanceof Message.Backfill backfill) {
      measure(backfill, parameters, next);
      return;
    }
    if (!stages.isEmpty() && endsTheBackfill(message)) {
      finish(parameters, next);
    }
    next.accept(message);
  }

  private boolean endsTheBackfill(Message message) {
    if (message instanceof Message.Measured measured) {
      return measured.event() instanceof Window && ++idleWindows >= IDLE_WINDOWS;
    }
    return message instanceof Message.Flush
        || message instanceof Message.Silence
        || message instanceof Message.Stalled
        || message instanceof Message.Discharge;
  }

  private void measure(Message.Backfill backfill, ParameterSet parameters, Consumer<Message> next) {
    Chunk chunk = backfill.chunk();
    // Some devices send the newest stretch first.
    if (!stages.isEmpty() && chunk.startMicros() < endMicros - WaitingChunks.PATIENCE_MICROS) {
      finish(parameters, next);
    }
    if (stages.isEmpty()) {
      stages = maker.apply(backfill);
    }
    endMicros = chunk.endMicros();
    idleWindows = 0;
    pass(0, new Message.Samples(chunk), parameters, next);
  }

  private void finish(ParameterSet parameters, Consumer<Message> next) {
    pass(0, new Message.Flush(), parameters, next);
    stages = List.of();
  }

  private void pass(int stage, Message message, ParameterSet parameters, Consumer<Message> next) {
    if (stage < stages.size()) {
      stages.get(stage).accept(message, parameters, out -> pass(stage + 1, out, parameters, next));
    } else if (message instanceof Message.Measured measured
        && measured.event() instanceof Window window) {
      next.accept(new Message.Backfilled(window));
    } else if (message instanceof Message.Refused refused) {
      next.accept(new Message.Refused(refused.chunk(), Message.Refused.Cause.TOO_LATE));
    } else if (message instanceof Message.Backfill misplaced) {
      next.accept(new Message.Refused(misplaced.chunk(), Message.Refused.Cause.TOO_LATE));
    }
  }
}
