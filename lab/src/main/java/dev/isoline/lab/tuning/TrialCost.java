package dev.isoline.lab.tuning;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Cost;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.ArrayList;
import java.util.List;

/** An objective's cost of some marks over trials. */
public record TrialCost(Objective objective, List<Trial> trials, List<Point> points)
    implements Cost {

  /** How many sets' errors are held at once. */
  private static final int BATCH = 32;

  @Override
  public double of(ParameterSet set) {
    return ofAll(List.of(set))[0];
  }

  /** Tries many sets on one record before the next, while its transforms are in the CPU's cache. */
  @Override
  public double[] ofAll(List<ParameterSet> sets) {
    double[] costs = new double[sets.size()];
    for (int start = 0; start < sets.size(); start += BATCH) {
      List<ParameterSet> batch = sets.subList(start, Math.min(start + BATCH, sets.size()));
      List<List<RecordErrors>> errors =
          batch.stream().<List<RecordErrors>>map(set -> new ArrayList<>()).toList();
      for (Trial trial : trials) {
        for (int i = 0; i < batch.size(); i++) {
          errors.get(i).add(trial.marker().errors(batch.get(i), points));
        }
      }
      for (int i = 0; i < batch.size(); i++) {
        costs[start + i] = objective.cost(errors.get(i), points);
      }
    }
    return costs;
  }
}
