package dev.isoline.lab.training;

import java.util.Map;
import java.util.function.Consumer;

/** Makes the model files of one engine. The same data and seed give the same bytes. */
public interface Trainer {

  /**
   * Trains on all of the data: the caller has already left out the patients to test on.
   *
   * @param progress takes a line for the user now and then
   * @return the contents of each file by name, such as {@code hmm.model}
   */
  Map<String, byte[]> train(TrainingData data, long seed, Consumer<String> progress);
}
