package dev.isoline.ops.internal.command;

import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.training.FoldModels;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The engine's flags, for the commands that can also measure with cross-validated models. */
final class FoldOptions extends EngineOptions {
  @Option(
      names = "--fold-models",
      paramLabel = "DIR",
      description = "Measure each patient with the models of train --folds that never saw them.")
  private @Nullable Path foldFolder;

  private @Nullable FoldModels folds;

  /** The models to measure each recording with. */
  Function<Recording, Models> modelsFor() {
    if (foldFolder == null) {
      Models models = models();
      return recording -> models;
    }
    if (modelFolder != null) {
      throw new BadInputException("give --models or --fold-models, not both");
    }
    FoldModels read = FoldModels.read(foldFolder);
    folds = read;
    return recording -> read.without(AnnotatedRecord.patientOf(recording));
  }

  /** Whether the records measured so far were cross-validated, for a report. */
  String describeFolds() {
    return folds == null ? "not cross-validated" : folds.describe();
  }
}
