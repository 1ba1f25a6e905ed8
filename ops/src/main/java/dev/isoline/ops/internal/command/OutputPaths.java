package dev.isoline.ops.internal.command;

import dev.isoline.records.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Checks where a long command will write before it starts. A path not given is left alone. */
final class OutputPaths {

  private OutputPaths() {}

  static void prepareFolder(@Nullable Path folder) {
    if (folder == null) {
      return;
    }
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException(folder, "is a file, not a folder to write to");
    }
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new BadInputException(folder, e);
    }
  }

  static void prepareFile(@Nullable Path file) {
    if (file == null) {
      return;
    }
    if (Files.isDirectory(file)) {
      throw new BadInputException(file, "is a folder, not a file to write");
    }
    prepareFolder(file.toAbsolutePath().getParent());
  }
}
