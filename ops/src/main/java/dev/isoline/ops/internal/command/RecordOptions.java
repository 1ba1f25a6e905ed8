package dev.isoline.ops.internal.command;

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
      description = "A WFDB, EDF, BDF or CSV file, a WFDB name without its ending, or a folder.")
  private List<Path> paths = List.of();

  @Mixin private ReadFlags flags = new ReadFlags();

  /** Opens them all, and reports each that cannot be read. */
  public OpenedRecords open(PrintWriter err) {
    return OpenedRecords.of(paths, flags.toOptions(), err);
  }
}
