package dev.isoline.lab.evolution;

import dev.isoline.ecg.ParameterSet;
import java.util.List;

/** What evolution makes small. Any thread may ask, and the same set must cost the same. */
@FunctionalInterface
public interface Cost {

  double of(ParameterSet set);

  /** The costs of several sets, for a cost that can share work between them. */
  default double[] ofAll(List<ParameterSet> sets) {
    return sets.stream().mapToDouble(this::of).toArray();
  }
}
