package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.stage.Message;
import dev.isoline.schemas.avro.StayState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one stage hands to the next: messages of one bed, and what to do with them.
 *
 * @param stages those that act; the others pass the batch on as it is
 * @param states saved states, as {@code EXPORT} collects them and {@code IMPORT} takes them
 * @param afterOutage whether the signal may have a gap because nobody was listening
 * @param closedBy why the alerts that this batch clears are cleared, unless their condition ended
 * @param fault set by a stage that failed; no later stage acts
 */
public record Batch(
    String bed,
    StayState stay,
    ParameterSet parameters,
    Action action,
    Set<StageKind> stages,
    List<? extends Message> messages,
    Map<StageKind, byte[]> states,
    @Nullable String closedBy,
    boolean afterOutage,
    @Nullable Fault fault) {

  /** What each stage does. */
  enum Action {
    /** Takes the messages, and the results are published. */
    RUN,
    /** Takes the messages, and nothing is published: those of the journal, say. */
    REPLAY,
    /** Writes its state to its store. */
    SAVE,
    /** Adds its stored state to the batch. */
    EXPORT,
    /** Stores the state that the batch has for it. */
    IMPORT,
    /** Drops its state from memory. */
    UNLOAD,
    /** Drops its state from memory and from its store. */
    FORGET
  }

  record Fault(StageKind stage, Throwable cause) {}

  Batch with(List<? extends Message> output) {
    return new Batch(
        bed, stay, parameters, action, stages, output, states, closedBy, afterOutage, null);
  }

  Batch with(StageKind stage, byte[] state) {
    Map<StageKind, byte[]> more = new HashMap<>(states);
    more.put(stage, state);
    return new Batch(
        bed,
        stay,
        parameters,
        action,
        stages,
        messages,
        Map.copyOf(more),
        closedBy,
        afterOutage,
        null);
  }

  Batch failed(StageKind stage, Throwable cause) {
    return new Batch(
        bed,
        stay,
        parameters,
        action,
        stages,
        List.of(),
        states,
        closedBy,
        afterOutage,
        new Fault(stage, cause));
  }
}
