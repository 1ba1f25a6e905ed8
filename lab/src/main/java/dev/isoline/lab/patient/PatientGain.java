package dev.isoline.lab.patient;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.RecordErrors;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Trials;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One record's QT error on its later marked beats, before and after learning from its first. */
public record PatientGain(String record, QtError before, QtError after) {

  /**
   * Two readings of a median error.
   *
   * @param sizeOfMedianMillis how far the record's QT is off as a whole
   * @param medianSizeMillis how far a typical beat is off, which includes the marks' own scatter
   */
  public record QtError(double sizeOfMedianMillis, double medianSizeMillis) {

    private static QtError of(Sample sample, ParameterSet set) {
      RecordErrors record = Trials.measure(List.of(sample), set).get(0);
      double[] errors = record.errors(Interval.QT);
      return new QtError(
          Math.abs(Statistics.median(errors)),
          Statistics.median(Arrays.stream(errors).map(Math::abs).toArray()));
    }
  }

  /** Empty for a record that has no QT to compare after its first beats. */
  public static Optional<PatientGain> of(Sample sample, ParameterSet base, int corrections) {
    int beats = sample.reference().size();
    if (beats <= corrections) {
      return Optional.empty();
    }
    Sample later = sample.part(corrections, beats);
    QtError before = QtError.of(later, base);
    if (Double.isNaN(before.medianSizeMillis())) {
      return Optional.empty();
    }
    return Optional.of(
        new PatientGain(
            sample.name(),
            before,
            QtError.of(later, PatientFit.of(base, sample.part(0, corrections).marked()))));
  }
}
