package dev.isoline.ops;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tables of {@code docs/operations.md}, which tests hold to the code. */
final class OperationsPage {
  static final Path FILE = Program.CHECKOUT.resolve("docs/operations.md");

  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  private OperationsPage() {}

  /** The cells of each row of the table whose header starts with this text. */
  static List<List<String>> table(String header) {
    return text()
        .lines()
        .dropWhile(line -> !line.startsWith(header))
        .skip(2)
        .takeWhile(line -> line.startsWith("|"))
        .map(line -> Stream.of(line.substring(1).split("\\|")).map(String::strip).toList())
        .toList();
  }

  /** What stands in back-quotes in a cell. */
  static List<String> names(String cell) {
    return CODE.matcher(cell).results().map(match -> match.group(1)).toList();
  }

  static String text() {
    try {
      return Files.readString(FILE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
