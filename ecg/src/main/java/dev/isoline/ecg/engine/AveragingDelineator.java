package dev.isoline.ecg.engine;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;

/**
 * A delineator that knows how sure it is. The stream gives it averaged beats only, and carries its
 * marks to the single beats.
 */
public interface AveragingDelineator extends Delineator {

  @Override
  Estimate estimate(Strip strip, ParameterSet parameters);

  @Override
  default Marks delineate(Strip strip, ParameterSet parameters) {
    return estimate(strip, parameters).marks();
  }
}
