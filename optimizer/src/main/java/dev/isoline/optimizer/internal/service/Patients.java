package dev.isoline.optimizer.internal.service;

import dev.isoline.optimizer.internal.scoring.Folds;
import dev.isoline.optimizer.internal.tuning.Sample;
import java.util.ArrayList;
import java.util.List;

/**
 * All the marked beats of a run. A third of the patients, fixed by their names, are only ever
 * tested on, so nothing of them can reach a champion through its ancestors.
 *
 * @param source where the beats come from, in words for the audit
 */
record Patients(List<Sample> tuning, List<Sample> testing, String source) {

  static final String SIMULATED = "simulated";

  private static final Folds FOLDS = Folds.shared(3);
  private static final int TEST_FOLD = 0;

  /** Simulated patients are never mixed with real ones, whose errors they would drown. */
  static Patients of(List<Sample> reference, boolean simulated, Census census) {
    List<Sample> all = new ArrayList<>(reference);
    for (Stay stay : simulated ? List.<Stay>of() : census.stays()) {
      if (!stay.corrections().isEmpty()) {
        all.add(
            Sample.of(
                stay.patient(),
                "ward",
                stay.corrections().stream().map(Stay.Corrected::beat).toList()));
      }
    }
    String real =
        reference.isEmpty()
            ? "corrections"
            : all.size() > reference.size() ? "reference and corrections" : "reference";
    return new Patients(
        all.stream().filter(sample -> FOLDS.of(sample.patient()) != TEST_FOLD).toList(),
        all.stream().filter(sample -> FOLDS.of(sample.patient()) == TEST_FOLD).toList(),
        simulated ? SIMULATED : real);
  }

  static int count(List<Sample> samples) {
    return (int) samples.stream().map(Sample::patient).distinct().count();
  }
}
