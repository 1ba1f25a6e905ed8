package dev.isoline.ops.internal.command;

import dev.isoline.records.ReadOptions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** One or more records on the command line, and how to read them. */
public final class RecordOptions {

  @Parameters(
      arity = "1..*",
      paramLabel = "RECORD",
      description =
          "An ECG file, a WFDB name without its ending, or a folder. Formats:"
              + " WFDB, EDF, BDF, CSV and text, GE MUSE, Philips Sierra,"
              + " HL7 aECG, DICOM, SCP-ECG, ISHNE, MFER.")
  private List<Path> paths = List.of();

  @Mixin private ReadFlags flags = new ReadFlags();

  List<Path> paths() {
    return paths;
  }

  ReadOptions readOptions() {
    return flags.toOptions();
  }

  /** Opens them all, and reports each that cannot be read. */
  public OpenedRecords open(PrintWriter err) {
    return OpenedRecords.of(paths, flags.toOptions(), err);
  }
}
