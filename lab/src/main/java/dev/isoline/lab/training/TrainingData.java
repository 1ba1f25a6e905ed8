package dev.isoline.lab.training;

import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.records.BadInputException;
import dev.isoline.records.files.ReferenceData;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** The reference recordings that a trainer may learn from. */
public final class TrainingData {

  private final Function<String, Optional<Path>> folders;
  private final Predicate<String> allowedPatient;

  private TrainingData(Function<String, Optional<Path>> folders, Predicate<String> allowedPatient) {
    this.folders = folders;
    this.allowedPatient = allowedPatient;
  }

  /** Every patient of the data sets in the usual places. */
  public static TrainingData reference() {
    return new TrainingData(ReferenceData::find, patient -> true);
  }

  /** Every patient of the data sets in one folder. */
  public static TrainingData under(Path root) {
    return new TrainingData(name -> Optional.of(root.resolve(name)), patient -> true);
  }

  /** The same data less the patients of one fold. */
  public TrainingData without(Folds folds, int fold) {
    return new TrainingData(folders, allowedPatient.and(patient -> folds.of(patient) != fold));
  }

  /** The allowed records of a data set such as {@code qtdb}, {@code ludb} or {@code mitdb}. */
  public List<AnnotatedRecord> records(String dataSet) {
    return AnnotatedRecord.openAll(folder(dataSet)).stream()
        .filter(record -> allowedPatient.test(record.patient()))
        .toList();
  }

  /** Where a data set lies; for {@code nstdb}, which has no patients. */
  public Path folder(String dataSet) {
    return folders
        .apply(dataSet)
        .orElseThrow(
            () ->
                new BadInputException(
                    "the data set " + dataSet + " is missing; isoline download fetches it"));
  }
}
