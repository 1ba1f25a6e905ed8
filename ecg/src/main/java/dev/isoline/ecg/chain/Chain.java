package dev.isoline.ecg.chain;

import dev.isoline.ecg.Event;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** All the stages of one bed, joined in one process. */
public final class Chain {

  private static final List<StageKind> KINDS = List.of(StageKind.values());

  private final Stage[] stages = new Stage[KINDS.size()];
  private final Models models;
  private final Consumer<Message.Output> listener;

  public Chain(Models models, Consumer<Message.Output> listener) {
    this.models = models;
    this.listener = listener;
    Arrays.setAll(stages, i -> KINDS.get(i).create(models));
  }

  /** A chain whose listener hears of beats, windows and alerts only. */
  public static Chain ofEvents(Models models, Consumer<Event> listener) {
    return new Chain(
        models,
        output -> {
          if (output instanceof Message.Measured measured) {
            listener.accept(measured.event());
          }
        });
  }

  public void accept(Message.Input input, ParameterSet parameters) {
    pass(0, input, parameters);
  }

  /** The state of each stage, in order. */
  public List<byte[]> save() {
    return KINDS.stream().map(kind -> kind.save(stages[kind.ordinal()])).toList();
  }

  /** Carries on from what {@link #save} gave. */
  public void restore(List<byte[]> states) {
    Arrays.setAll(stages, i -> KINDS.get(i).restore(states.get(i), models));
  }

  private void pass(int stage, Message message, ParameterSet parameters) {
    if (stage < stages.length) {
      stages[stage].accept(message, parameters, result -> pass(stage + 1, result, parameters));
    } else if (message instanceof Message.Output output) {
      listener.accept(output);
    }
  }
}
