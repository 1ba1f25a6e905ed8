package dev.isoline.ecg.internal.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.internal.engine.Models;
import dev.isoline.ecg.internal.stage.Message;
import dev.isoline.ecg.internal.stage.Stage;
import dev.isoline.ecg.internal.stage.StateReader;
import dev.isoline.ecg.internal.stage.StateWriter;
import java.util.function.Consumer;

/** Finds the R marks of a run. */
public final class QrsStage implements Stage {

  public QrsStage(Models models) {}

  public QrsStage(StateReader in, Models models) {}

  @Override
  public void accept(Message message, ParameterSet parameters, Consumer<Message> next) {
    throw new UnsupportedOperationException("no detector");
  }

  @Override
  public void save(StateWriter out) {}
}
