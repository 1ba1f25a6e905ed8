package dev.isoline.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.isoline.records.internal.cart.CartFormat;
import dev.isoline.records.internal.csv.Csv;
import dev.isoline.records.internal.edf.Edf;
import dev.isoline.records.internal.holter.Ishne;
import dev.isoline.records.internal.holter.Mfer;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.source.TextFile;
import dev.isoline.records.internal.source.UnreadFormat;
import dev.isoline.records.internal.wfdb.Wfdb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the files that hold records, and the reader for each. */
final class RecordFiles {

  private static final String HEADER = "hea";
  private static final Set<String> EDF_ENDINGS = Set.of("edf", "bdf", "rec");
  private static final Set<String> TABLE_ENDINGS = Set.of("csv", "tsv", "txt");

  private static final Set<String> RECORD_ENDINGS = Set.of("edf", "bdf", "csv", "tsv");
  private static final Set<String> CART_ENDINGS = Set.of("dcm", "scp", "mwf", "mfer");
  private static final String NOT_AS_PROMISED =
      "is empty or damaged: it does not start as its ending promises";
  private static final int HEAD_BYTES = 1024;
  private static final Pattern OWN_RESULT =
      Pattern.compile(".+\\.(beats|trend|alerts)\\.csv(\\.part)?");

  /** Opens a file of one format. */
  private interface Opener {
    Source open(ReadOptions options, Notes notes);
  }

  private RecordFiles() {}

  /** The file to open: for a WFDB name, signal file or annotation file, the header. */
  static Path locate(Path path) {
    boolean isFile = Files.isRegularFile(path);
    if (isFile && (isKnown(ending(path)) || byContent(path).isPresent())) {
      return path;
    }
    Path named = Path.of(path + "." + HEADER);
    Path beside = isFile ? path.resolveSibling(nameOf(path) + "." + HEADER) : named;
    // Looking in any letter case lists the whole folder, so the exact names are tried first.
    Optional<Path> header =
        Stream.of(named, beside)
            .filter(Files::isRegularFile)
            .findFirst()
            .or(() -> FileBytes.inAnyCase(named))
            .or(() -> FileBytes.inAnyCase(beside));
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
    Optional<Opener> opener = byContent(file);
    if (opener.isPresent()) {
      return opener.get().open(options, notes);
    }
    if (isWfdb(file)) {
      return Wfdb.open(file, notes);
    }
    Optional<String> unread = whyNotRead(file);
    if (unread.isPresent()) {
      throw new BadInputException(file, unread.get());
    }
    if (EDF_ENDINGS.contains(ending(file))) {
      return Edf.open(file, options, notes);
    }
    if (Set.of("dat", "mat").contains(ending(file)) && Csv.whyNoRecord(file, true).isPresent()) {
      throw new BadInputException(file, "its WFDB header, " + nameOf(file) + ".hea, is missing");
    }
    if (CART_ENDINGS.contains(ending(file)) && !isText(file)) {
      throw new BadInputException(file, NOT_AS_PROMISED);
    }
    return Csv.open(file, options, notes);
  }

  /** The records of a path. Each other file in a folder is given with why it is no record. */
  static List<Path> expand(Path path, boolean recursive, BiConsumer<Path, String> passedOver) {
    if (!Files.isDirectory(path)) {
      return List.of(locate(path));
    }
    List<Path> records = new ArrayList<>();
    search(path, recursive, passedOver, records);
    if (records.isEmpty()) {
      throw new BadInputException(
          path,
          "holds no ECG in a format that is read"
              + (recursive ? "" : " (folders inside it are not searched)"));
    }
    return records;
  }

  private static void search(
      Path folder, boolean recursive, BiConsumer<Path, String> passedOver, List<Path> records) {
    List<Path> files = visibleFiles(folder);
    Set<String> wfdbNames = new HashSet<>();
    Set<String> segments = new HashSet<>();
    for (Path header : files) {
      if (isWfdb(header) && Files.isRegularFile(header)) {
        wfdbNames.add(nameOf(header).toLowerCase(Locale.ROOT));
        Wfdb.segmentNames(header).stream()
            .filter(name -> !name.equals(nameOf(header)))
            .forEach(segments::add);
      }
    }
    for (Path file : files) {
      try {
        if (Files.isDirectory(file) && recursive && !Files.isSymbolicLink(file)) {
          search(file, true, passedOver, records);
        } else if (!Files.isRegularFile(file)) {
          passedOver.accept(
              file,
              !Files.isDirectory(file)
                  ? "is no ordinary file"
                  : recursive ? "is a link to a folder" : "is a folder; --recursive searches it");
        } else if (isWfdb(file)) {
          if (!segments.contains(nameOf(file))) {
            records.add(file);
          }
        } else if (!isOwnResult(file)) {
          boolean besideHeader = wfdbNames.contains(nameOf(file).toLowerCase(Locale.ROOT));
          Optional<String> reason = whyNoRecord(file, besideHeader);
          if (reason.isEmpty()) {
            records.add(file);
          } else if (!reason.get().isEmpty()) {
            passedOver.accept(file, reason.get());
          }
        }
      } catch (BadInputException unreadable) {
        if (Files.isDirectory(file) || RECORD_ENDINGS.contains(ending(file))) {
          // Opening it fails in the same way, and is reported as a refusal.
          records.add(file);
        } else {
          passedOver.accept(file, String.valueOf(unreadable.getMessage()).replace(file + ": ", ""));
        }
      }
    }
  }

  private static boolean isOwnResult(Path file) {
    return OWN_RESULT.matcher(String.valueOf(file.getFileName())).matches()
        || (ending(file).equals("csv")
            && new String(FileBytes.at(file, 0, 32), ISO_8859_1)
                .startsWith("record,status,hr_bpm,"));
  }

  /** The reason is an empty text for a file that is part of a WFDB record. */
  private static Optional<String> whyNoRecord(Path file, boolean besideHeader) {
    String ending = ending(file);
    if (byContent(file).isPresent()) {
      return CartFormat.whyNoEcg(FileBytes.at(file, 0, HEAD_BYTES));
    }
    if (ending.equals("edf") || ending.equals("bdf")) {
      return Optional.empty();
    }
    if (besideHeader && !TABLE_ENDINGS.contains(ending)) {
      return Optional.of("");
    }
    if (ending.equals("csv") || ending.equals("tsv")) {
      return Csv.whyNoRecord(file, false);
    }
    return whyNotRead(file)
        .or(
            () ->
                switch (ending) {
                  case "txt" -> Csv.whyNoRecord(file, true);
                  case "dat" -> Optional.of("has no WFDB header of its name");
                  default ->
                      Optional.of(
                          CART_ENDINGS.contains(ending) && !isText(file)
                              ? NOT_AS_PROMISED
                              : "is in no format that is read");
                });
  }

  /** The reader of a file whose first bytes show its format, whatever its name. */
  private static Optional<Opener> byContent(Path file) {
    byte[] head = FileBytes.at(file, 0, HEAD_BYTES);
    if (Ishne.startsWith(head)) {
      return Optional.of((options, notes) -> Ishne.open(file, notes));
    }
    if (Mfer.startsWith(head)) {
      return Optional.of((options, notes) -> Mfer.open(file, notes));
    }
    return CartFormat.of(file, head)
        .<Opener>map(format -> (options, notes) -> format.read(file, notes))
        .or(
            () ->
                Edf.startsWith(head)
                    ? Optional.of((options, notes) -> Edf.open(file, options, notes))
                    : Optional.empty());
  }

  private static Optional<String> whyNotRead(Path file) {
    byte[] head = FileBytes.at(file, 0, HEAD_BYTES);
    return UnreadFormat.byFirstBytes(head)
        .or(() -> CartFormat.xmlRoot(file, head).map(UnreadFormat::byXmlRoot))
        .or(() -> UnreadFormat.byEnding(ending(file)).filter(kind -> !isText(file)));
  }

  private static boolean isText(Path file) {
    try {
      TextFile.of(file);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  static boolean isWfdb(Path file) {
    return ending(file).equals(HEADER);
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** Leaves out what macOS and spreadsheets put beside a file, such as {@code ._100.hea}. */
  private static List<Path> visibleFiles(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> !String.valueOf(file.getFileName()).matches("(\\.|~\\$).*"))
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
