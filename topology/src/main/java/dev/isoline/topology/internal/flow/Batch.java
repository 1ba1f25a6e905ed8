package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.stage.Message;
import dev.isoline.topology.internal.state.Occupant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one stage hands to the next: messages of one bed, and what to do with them.
 *
 * @param stages those that act; the others pass the batch on as it is
 * @param closedBy why the alerts that this batch clears are cleared, unless their condition ended
 * @param fault set by a stage that failed; no later stage acts
 */
public record Batch(
    String bed,
    Occupant stay,
    ParameterSet parameters,
    Action action,
    Set<StageKind> stages,
    List<? extends Message> messages,
    @Nullable String closedBy,
    @Nullable Fault fault) {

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

  record Fault(StageKind stage, Throwable cause) {}

  Batch with(List<? extends Message> output) {
    return new Batch(bed, stay, parameters, action, stages, output, closedBy, null);
  }

  Batch failed(StageKind stage, Throwable cause) {
    return new Batch(
        bed, stay, parameters, action, stages, List.of(), closedBy, new Fault(stage, cause));
  }
}
