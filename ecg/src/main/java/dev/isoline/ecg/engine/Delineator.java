package dev.isoline.ecg.engine;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;

/**
 * Finds the waves of one beat, single or averaged. The answer depends on the arguments alone, and
 * any thread may ask.
 */
public interface Delineator {
  Marks delineate(Strip strip, ParameterSet parameters);

  /** The marks and how sure they are, if the engine can say. */
  default Estimate estimate(Strip strip, ParameterSet parameters) {
    return Estimate.of(delineate(strip, parameters));
  }
}
