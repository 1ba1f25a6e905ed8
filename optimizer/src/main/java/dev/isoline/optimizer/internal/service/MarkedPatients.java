package dev.isoline.optimizer.internal.service;

import dev.isoline.lab.scoring.Folds;
import dev.isoline.lab.tuning.Sample;
import java.util.ArrayList;
import java.util.List;

/**
 * All the marked beats of a run. A third of the patients, fixed by their names, are only ever
 * tested on, so nothing of them can reach a champion through its ancestors.
 *
 * @param source where the beats come from, in words for the audit
 */
record MarkedPatients(List<Sample> tuning, List<Sample> testing, String source) {

  static final String SIMULATED = "simulated";

  private static final Folds FOLDS = Folds.shared(3);
  private static final int TEST_FOLD = 0;

  private static final String WARD = "ward";

  /**
   * Simulated patients are never mixed with real ones, whose errors they would drown.
   *
   * @param pretrained whether the engine has a model. Reference recordings may have trained that,
   *     so they can prove nothing
   */
  static MarkedPatients of(
      List<Sample> reference, boolean simulated, boolean pretrained, StayIndex stayIndex) {
    List<Sample> all = new ArrayList<>(reference);
    for (CorrectedStay stay : simulated ? List.<CorrectedStay>of() : stayIndex.stays()) {
      if (!stay.corrections().isEmpty()) {
        all.add(
            Sample.of(
                stay.patient(),
                WARD,
                stay.corrections().stream().map(CorrectedStay.Corrected::beat).toList()));
      }
    }
    String real =
        reference.isEmpty()
            ? "corrections"
            : all.size() > reference.size() ? "reference and corrections" : "reference";
    return new MarkedPatients(
        all.stream().filter(sample -> FOLDS.of(sample.patient()) != TEST_FOLD).toList(),
        all.stream()
            .filter(sample -> FOLDS.of(sample.patient()) == TEST_FOLD)
            .filter(sample -> !pretrained || simulated || sample.group().equals(WARD))
            .toList(),
        simulated ? SIMULATED : real);
  }

  static int count(List<Sample> samples) {
    return (int) samples.stream().map(Sample::patient).distinct().count();
  }
}
