package dev.isoline.ecg.engine;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateWriter;
import java.util.function.LongConsumer;

/**
 * Finds R marks in consecutive blocks of one run, of which the first need not be the run's first.
 * Marks are indexes in the run, given in ascending order. The QRS stage drops those that are out of
 * order, outside the signal or too close to the one before.
 */
public interface Detector {

  void accept(Block block, ParameterSet parameters, LongConsumer marks);

  /** The signal is over: gives the marks that are still held. At least one block came before. */
  void finish(ParameterSet parameters, LongConsumer marks);

  /** No later mark will lie before this index. */
  long settledIndex();

  void save(StateWriter out);
}
