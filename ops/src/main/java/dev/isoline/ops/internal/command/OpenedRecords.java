package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.Recording;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

  /**
   * Opens nothing yet, and prints what was refused, passed over or renamed in finding the files.
   */
  OpenedRecords(FoundFiles found, PrintWriter err) {
    this.err = err;
    found.passedOver().forEach((file, why) -> print(file + ": passed over: " + why));
    found.refused().values().forEach(this::report);
    found
        .names()
        .forEach(
            (file, name) -> {
              if (!name.equals(Recording.nameOf(file))) {
                print(file + ": called " + name + ", as its own name is taken");
              }
            });
  }

  /** Opens the records, and prints the readers' notes and a line for each that is refused. */
  public static OpenedRecords of(List<Path> paths, ReadOptions options, PrintWriter err) {
    FoundFiles found = FoundFiles.of(paths, false, Set.of());
    OpenedRecords opened = new OpenedRecords(found, err);
    opened.recordings.addAll(
        List.copyOf(found.names().entrySet()).parallelStream()
            .flatMap(
                file ->
                    opened
                        .open(file.getKey(), options)
                        .map(one -> one.named(file.getValue()))
                        .stream())
            .toList());
    opened.recordings.forEach(opened::printNotes);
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
    printNotes(recording.name(), recording.notes());
  }

  void printNotes(String name, List<String> notes) {
    notes.forEach(note -> print(name + ": " + note));
  }

  private Optional<Recording> open(Path file, ReadOptions options) {
    try {
      return Optional.of(Recording.open(file, options));
    } catch (BadInputException e) {
      report(e);
      return Optional.empty();
    }
  }

  private void print(String line) {
    if (printed.add(line)) {
      err.println(line);
      err.flush();
    }
  }
}
