package dev.isoline.lab.hmm;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * De Lannoy's selection: add the candidate that raises the criterion most, then drop any earlier
 * one whose loss does not lower it, until no candidate helps.
 */
final class StepwiseSelection {

  private StepwiseSelection() {}

  /** The numbers of the chosen candidates, at most {@code limit} of them. */
  static List<Integer> select(
      int candidates, int limit, ToDoubleFunction<List<Integer>> criterion) {
    List<Integer> chosen = List.of();
    double best = Double.NEGATIVE_INFINITY;
    while (chosen.size() < limit) {
      List<Integer> before = chosen;
      for (int candidate = 0; candidate < candidates; candidate++) {
        if (!before.contains(candidate)) {
          List<Integer> trial = new ArrayList<>(before);
          trial.add(candidate);
          double value = criterion.applyAsDouble(trial);
          if (value > best) {
            best = value;
            chosen = trial;
          }
        }
      }
      if (chosen.equals(before)) {
        break;
      }
      for (Integer challenged : before) {
        List<Integer> trial = chosen.stream().filter(c -> !c.equals(challenged)).toList();
        double value = criterion.applyAsDouble(trial);
        if (value >= best) {
          best = value;
          chosen = trial;
        }
      }
    }
    return chosen;
  }
}
