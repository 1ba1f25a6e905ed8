package dev.isoline.ecg.beat;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns blocks and R marks into delineated beats, a survey of each window, and pauses. */
public final class DelineateStage implements Stage {

  private final Models models;
  private @Nullable RunWindows run;

  public DelineateStage(Models models) {
    this.models = models;
  }

  public DelineateStage(StateReader in, Models models) {
    this.models = models;
    run = StoredValues.readOptional(in, state -> new RunWindows(state, models));
  }

  @Override
  public void save(StateWriter out) {
    StoredValues.writeOptional(out, run, RunWindows::save);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (message instanceof Message.RunStart start) {
      run = new RunWindows(start, models);
      next.accept(message);
    } else if (run == null) {
      next.accept(message);
    } else if (message instanceof Message.Block block) {
      run.add(block, next);
    } else if (message instanceof Message.Hole hole) {
      run.add(hole);
    } else if (message instanceof Message.Detected detected) {
      run.add(detected, parameters, next);
    } else if (message instanceof Message.ClockStep step) {
      run.stepClock(step.micros());
    } else {
      if (message instanceof Message.RunEnd) {
        run.finish(parameters, next);
        run = null;
      }
      next.accept(message);
    }
  }
}
