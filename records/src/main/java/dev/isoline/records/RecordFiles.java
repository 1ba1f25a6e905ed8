package dev.isoline.records;

import dev.isoline.records.internal.csv.Csv;
import dev.isoline.records.internal.edf.Edf;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.wfdb.Wfdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the files that hold records, and the reader for each. */
final class RecordFiles {

  private static final String HEADER = "hea";
  private static final Set<String> EDF_ENDINGS = Set.of("edf", "bdf", "rec");
  private static final Set<String> TABLE_ENDINGS = Set.of("csv", "tsv", "txt");

  private RecordFiles() {}

  /** The file to open: for a WFDB name, signal file or annotation file, the header. */
  static Path locate(Path path) {
    boolean isFile = Files.isRegularFile(path);
    if (isFile && isKnown(ending(path))) {
      return path;
    }
    Optional<Path> header = FileBytes.inAnyCase(Path.of(path + "." + HEADER));
    if (header.isEmpty() && isFile) {
      header = FileBytes.inAnyCase(path.resolveSibling(nameOf(path) + "." + HEADER));
    }
    if (header.isPresent()) {
      return header.get();
    }
    if (!isFile) {
      String kind = Files.isDirectory(path) ? "is a folder, not one record" : "is no ordinary file";
      throw new BadInputException(path, Files.exists(path) ? kind : "no such file or record");
    }
    return path;
  }

  static Source open(Path file, ReadOptions options, Notes notes) {
    if (ending(file).equals(HEADER)) {
      return Wfdb.open(file, notes);
    }
    if (EDF_ENDINGS.contains(ending(file)) || Edf.startsLikeOne(file)) {
      return Edf.open(file, options, notes);
    }
    if (Set.of("dat", "mat").contains(ending(file)) && Csv.whyNoRecord(file, true).isPresent()) {
      throw new BadInputException(file, "its WFDB header, " + nameOf(file) + ".hea, is missing");
    }
    return Csv.open(file, options, notes);
  }

  static List<Path> expand(Path path, Consumer<String> passedOver) {
    if (!Files.isDirectory(path)) {
      return List.of(locate(path));
    }
    List<Path> files = visibleFiles(path);
    Set<String> segments =
        files.stream()
            .filter(file -> ending(file).equals(HEADER))
            .flatMap(file -> Wfdb.segmentNames(file).stream().filter(s -> !s.equals(nameOf(file))))
            .collect(Collectors.toSet());
    List<Path> records = new ArrayList<>();
    for (Path file : files) {
      boolean isRecord =
          switch (ending(file)) {
            case HEADER -> !segments.contains(nameOf(file));
            case "edf", "bdf" -> true;
            case "rec" -> Edf.startsLikeOne(file);
            case "txt" -> Csv.whyNoRecord(file, true).isEmpty();
            case "csv", "tsv" -> isTableOfSamples(file, passedOver);
            default -> false;
          };
      if (isRecord) {
        records.add(file);
      }
    }
    if (records.isEmpty()) {
      throw new BadInputException(
          path, "holds no WFDB, EDF, BDF or CSV record (folders inside it are not searched)");
    }
    return records;
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  private static boolean isTableOfSamples(Path file, Consumer<String> passedOver) {
    if (nameOf(file).matches(".+\\.(beats|trend|alerts)")) {
      return false;
    }
    Optional<String> reason = Csv.whyNoRecord(file, false);
    reason.ifPresent(text -> passedOver.accept(file + ": passed over: " + text));
    return reason.isEmpty();
  }

  /** Leaves out what macOS and spreadsheets put beside a file, such as {@code ._100.hea}. */
  private static List<Path> visibleFiles(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> !String.valueOf(file.getFileName()).matches("(\\.|~\\$).*"))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new BadInputException(folder, e);
    }
  }

  private static boolean isKnown(String ending) {
    return ending.equals(HEADER) || EDF_ENDINGS.contains(ending) || TABLE_ENDINGS.contains(ending);
  }

  private static String ending(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }
}
