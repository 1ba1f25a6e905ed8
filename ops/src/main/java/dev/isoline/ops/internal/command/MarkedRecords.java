package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.tuning.Objective;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.records.BadInputException;
import dev.isoline.records.files.ReferenceData;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The records with marked waves that a tuning command works on. */
final class MarkedRecords {

  @Parameters(
      paramLabel = "RECORD",
      description = "Records with marked waves. Default: the QT Database.")
  private List<Path> paths = List.of();

  @Mixin private ReadFlags flags = new ReadFlags();

  /** The records that could be opened. A bad one is reported, and the rest are used. */
  record Opened(OpenedRecords all, List<AnnotatedRecord> marked) {

    List<Sample> samples(Objective objective, ParameterSet set) {
      List<Sample> samples =
          marked.parallelStream()
              .flatMap(record -> attempt(all, () -> objective.sample(record, set)).stream())
              .toList();
      if (samples.isEmpty()) {
        throw new BadInputException("no record with marked waves could be read");
      }
      return samples;
    }
  }

  Opened open(PrintWriter err) {
    OpenedRecords all =
        OpenedRecords.of(paths.isEmpty() ? List.of(qtdb()) : paths, flags.toOptions(), err);
    List<AnnotatedRecord> marked =
        all.recordings().stream()
            .flatMap(recording -> attempt(all, () -> AnnotatedRecord.of(recording)).stream())
            .filter(record -> !record.waves().isEmpty())
            .toList();
    if (marked.isEmpty()) {
      throw new BadInputException("none of the records has marked waves (.q1c, or a file a lead)");
    }
    if (marked.size() < all.recordings().size()) {
      err.println(
          "Left out, with no marked waves: "
              + (all.recordings().size() - marked.size())
              + " of the records");
    }
    return new Opened(all, marked);
  }

  private static Path qtdb() {
    return ReferenceData.find("qtdb")
        .orElseThrow(
            () ->
                new BadInputException(
                    "the QT Database is not at hand; name records, or run 'isoline download qtdb'"));
  }

  private static <T> Optional<T> attempt(OpenedRecords all, Supplier<T> read) {
    try {
      return Optional.of(read.get());
    } catch (BadInputException e) {
      all.report(e);
      return Optional.empty();
    }
  }
}
