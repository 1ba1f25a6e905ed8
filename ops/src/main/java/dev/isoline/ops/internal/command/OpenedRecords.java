package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.Recording;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** The records of one command, each with a name of its own. A bad one does not stop the others. */
public final class OpenedRecords {

  private final PrintWriter err;
  private final List<Recording> recordings = new ArrayList<>();
  private final Set<String> printed = ConcurrentHashMap.newKeySet();
  private final AtomicInteger exitCode = new AtomicInteger();

  private OpenedRecords(PrintWriter err) {
    this.err = err;
  }

  /** Opens the records, and prints the readers' notes and a line for each that is refused. */
  public static OpenedRecords of(List<Path> paths, ReadOptions options, PrintWriter err) {
    OpenedRecords opened = new OpenedRecords(err);
    Map<Path, Path> files = new LinkedHashMap<>();
    for (Path path : paths) {
      try {
        Recording.expand(path, opened::print)
            .forEach(file -> files.putIfAbsent(file.toAbsolutePath().normalize(), file));
      } catch (BadInputException e) {
        opened.report(e);
      }
    }
    opened.addAll(
        List.copyOf(files.values()).parallelStream()
            .flatMap(file -> opened.open(file, options).stream())
            .toList());
    return opened;
  }

  public List<Recording> recordings() {
    return List.copyOf(recordings);
  }

  /** 0 while no record has failed. */
  public int exitCode() {
    return exitCode.get();
  }

  /** Prints a record's failure and remembers it for the exit code. */
  public void report(RuntimeException failure) {
    print("isoline: " + ExitStatus.oneLine(failure));
    exitCode.accumulateAndGet(ExitStatus.exitCode(failure), Math::max);
  }

  /** Prints the notes not yet printed. A wrong checksum shows only once a record has been read. */
  public void printNotes(Recording recording) {
    recording.notes().forEach(note -> print(recording.name() + ": " + note));
  }

  private Optional<Recording> open(Path file, ReadOptions options) {
    try {
      return Optional.of(Recording.open(file, options));
    } catch (BadInputException e) {
      report(e);
      return Optional.empty();
    }
  }

  /** Two records with one name would overwrite each other's results. */
  private void addAll(List<Recording> found) {
    Set<String> taken = new HashSet<>();
    found.forEach(recording -> taken.add(folded(recording.name())));
    Set<String> seen = new HashSet<>();
    for (Recording recording : found) {
      String name = recording.name();
      if (!seen.add(folded(name))) {
        for (int number = 2; !taken.add(folded(name)); number++) {
          name = recording.name() + "-" + number;
        }
        print(recording.file() + ": called " + name + ", as another record has its name");
      }
      Recording named = recording.named(name);
      recordings.add(named);
      printNotes(named);
    }
  }

  private void print(String line) {
    if (printed.add(line)) {
      err.println(line);
      err.flush();
    }
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
