package dev.isoline.ecg.stage;

import dev.isoline.ecg.ParameterSet;
import java.util.function.Consumer;

/**
 * One step of the signal chain for one bed. A stage is deterministic: the same state, message and
 * parameters give the same output. It passes on, in order, every message that a later stage needs.
 */
public interface Stage {

  void accept(Message message, ParameterSet parameters, Consumer<Message> next);

  /** Writes everything that a stage restored from these bytes needs to carry on identically. */
  void save(StateWriter out);
}
