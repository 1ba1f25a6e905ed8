package dev.isoline.records;

import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.wfdb.Wfdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds the files that hold records, and the reader for each. */
final class RecordFiles {

  private RecordFiles() {}

  static Path locate(Path path) {
    Path header = Path.of(path + ".hea");
    if (Files.isRegularFile(header)) {
      return header;
    }
    if (!Files.isRegularFile(path)) {
      throw new BadInputException(path, "no such file or record");
    }
    return path;
  }

  @SuppressWarnings("UnusedVariable")
  static Source open(Path file, ReadOptions options, Notes notes) {
    return Wfdb.open(file, notes);
  }

  static List<Path> expand(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(locate(path));
    }
    try (Stream<Path> files = Files.list(path)) {
      return files.filter(file -> file.toString().endsWith(".hea")).sorted().toList();
    } catch (IOException e) {
      throw new BadInputException(path, e);
    }
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.hea$", "");
  }
}
