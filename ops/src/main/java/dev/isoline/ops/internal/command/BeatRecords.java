package dev.isoline.ops.internal.command;

import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.records.BadInputException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Parameters;

/** Records on the command line in which every beat is annotated. */
final class BeatRecords {

  @Parameters(
      paramLabel = "RECORD",
      arity = "0..*",
      description = "WFDB records with .atr files, or folders of them. Default: mitdb.")
  private List<Path> paths = List.of();

  List<AnnotatedRecord> open() {
    List<Path> chosen = paths.isEmpty() ? List.of(TrainingData.reference().folder("mitdb")) : paths;
    List<AnnotatedRecord> records =
        chosen.stream()
            .flatMap(path -> AnnotatedRecord.openAll(path).stream())
            .filter(record -> record.beats().isPresent())
            .toList();
    if (records.isEmpty()) {
      throw new BadInputException("no record has its beats annotated in an .atr file");
    }
    return records;
  }
}
