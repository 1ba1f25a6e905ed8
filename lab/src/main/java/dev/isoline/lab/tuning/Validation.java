package dev.isoline.lab.tuning;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Outcome;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.List;
import java.util.stream.IntStream;

/** A tuning run on each of several splits. */
public record Validation(List<Split> splits, List<Outcome> outcomes) {

  public static Validation run(
      Tuner tuner, ParameterSet start, List<Sample> samples, List<Split> splits) {
    return new Validation(
        splits,
        IntStream.range(0, splits.size())
            .mapToObj(
                i ->
                    tuner.tune(
                        "split " + (i + 1) + ": ", start, splits.get(i).tuning().apply(samples)))
            .toList());
  }

  /** For each split, the errors of its own tuned set on the beats that it held back. */
  public List<List<RecordErrors>> tuned(List<Sample> samples) {
    return IntStream.range(0, splits.size())
        .mapToObj(
            i -> Trials.measure(splits.get(i).testing().apply(samples), outcomes.get(i).best()))
        .toList();
  }

  /** The errors of one fixed set on the same held-back beats. */
  public List<List<RecordErrors>> fixed(List<Sample> samples, ParameterSet set) {
    return splits.stream()
        .map(split -> Trials.measure(split.testing().apply(samples), set))
        .toList();
  }

  /** Where each split left a parameter. A narrow spread is the paper's sign of a sensitive one. */
  public double[] values(Parameter parameter) {
    return outcomes.stream().mapToDouble(outcome -> outcome.best().get(parameter)).toArray();
  }
}
