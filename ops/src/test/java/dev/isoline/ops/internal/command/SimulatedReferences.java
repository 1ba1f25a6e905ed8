package dev.isoline.ops.internal.command;

import dev.isoline.records.Simulator;
import dev.isoline.records.files.AnnotationFile;
import dev.isoline.records.files.WfdbWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes simulated WFDB records with their true marks as reference annotations. */
final class SimulatedReferences {

  private SimulatedReferences() {}

  /** Returns the record's WFDB name. The marks are both its {@code .q1c} and its {@code .atr}. */
  static Path write(Path folder, String name, Simulator simulator, int seconds) throws IOException {
    Files.createDirectories(folder);
    WfdbWriter.write(folder.resolve(name), simulator.nextSeconds(seconds));
    try (var marks = new AnnotationFile(folder, name, simulator.rateHz())) {
      simulator.beats().forEach(marks);
    }
    Path written = folder.resolve(name + "." + AnnotationFile.ANNOTATOR);
    Files.copy(written, folder.resolve(name + ".q1c"));
    Files.move(written, folder.resolve(name + ".atr"));
    return folder.resolve(name);
  }
}
