package dev.isoline.ecg.wander;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Stage;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns ordered chunks into one-second blocks at 250 Hz with no wander and no mains hum. */
public final class WanderStage implements Stage {

  private @Nullable RunConditioner run;

  public WanderStage() {}

  public WanderStage(StateReader in) {
    run = StoredValues.readOptional(in, RunConditioner::new);
  }

  @Override
  public void save(StateWriter out) {
    StoredValues.writeOptional(out, run, RunConditioner::save);
  }

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    if (message instanceof Message.RunStart start) {
      run = new RunConditioner(start.sourceRateHz(), start.leads().size());
    } else if (run != null && message instanceof Message.Samples samples) {
      run.accept(samples.chunk(), next);
      return;
    } else if (run != null && message instanceof Message.RunEnd) {
      run.finish(next);
      run = null;
    }
    next.accept(message);
  }
}
