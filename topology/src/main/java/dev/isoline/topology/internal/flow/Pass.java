package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StageKind;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One trip of one bed down the chain of processors. Forwarding is a plain call within a task, so
 * the sender finds the outcome in the pass when the call returns.
 */
public final class Pass {

  static final Set<StageKind> ALL_STAGES = EnumSet.allOf(StageKind.class);

  /** What each stage does. */
  enum Action {
    /** Takes the messages, and the results are published. */
    RUN,
    /** Takes messages from the journal, whose results have been published before. */
    REPLAY,
    /** Writes its state to its store. */
    SAVE,
    /** Drops its state from memory. */
    UNLOAD,
    /** Drops its state from memory and from its store. */
    FORGET
  }

  /** A stage failed, and later stages left the pass alone. */
  record Fault(StageKind stage, Throwable cause) {}

  final RunningBed bed;
  final Action action;
  final Set<StageKind> stages;

  /** Each stage replaces them by its own output. */
  List<? extends Message> messages;

  /** Why the alerts that this pass clears are cleared, unless their condition has ended. */
  @Nullable String closedBy;

  @Nullable Fault fault;

  Pass(RunningBed bed, Action action, Set<StageKind> stages, List<? extends Message> messages) {
    this.bed = bed;
    this.action = action;
    this.stages = stages;
    this.messages = messages;
  }
}
