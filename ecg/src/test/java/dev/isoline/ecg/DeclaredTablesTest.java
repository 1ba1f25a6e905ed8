package dev.isoline.ecg;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the docs' tables to the declarations. With {@code -Ddocs.record=true} it writes them. */
class DeclaredTablesTest {
  private static final Path DOCS = Path.of(System.getProperty("isoline.root"), "docs");

  @Test
  void listsEveryKindOfAlert() throws IOException {
    check(
        "alerts.md",
        "| Kind | Heading | Priority | About | Default limit | HL7 priority |",
        Stream.of(Alert.Kind.values())
            .filter(kind -> kind != Alert.Kind.UNKNOWN)
            .sorted(Comparator.comparingInt(Alert.Kind::rank))
            .map(
                kind ->
                    row(
                        code(kind.label()),
                        kind.title(),
                        kind.priority().name().toLowerCase(Locale.ROOT),
                        kind.technical() ? "signal" : "patient",
                        time(kind.limit(Limits.DEFAULT)),
                        code(kind.priority().hl7Code()))));
  }

  @Test
  void listsEveryQuantity() throws IOException {
    check(
        "formats.md",
        "| Quantity | CSV column | Field in Avro and JSON | UCUM unit | LOINC |",
        Stream.of(Quantity.values())
            .map(
                q -> row(q.title(), code(q.column()), code(q.field()), code(q.unit()), q.loinc())));
  }

  @Test
  void givesEachKindItsOwnRank() {
    assertThat(Stream.of(Alert.Kind.values()).map(Alert.Kind::rank)).doesNotHaveDuplicates();
  }

  private static void check(String page, String header, Stream<String> rows) throws IOException {
    String text = Files.readString(DOCS.resolve(page));
    var found = Pattern.compile(Pattern.quote(header) + "\n.*\n((?:\\|.*\n)*)").matcher(text);
    assertThat(found.find()).as("%s has the table %s", page, header).isTrue();
    String declared = rows.collect(joining());
    if (Boolean.getBoolean("docs.record")) {
      Files.writeString(
          DOCS.resolve(page),
          text.substring(0, found.start(1)) + declared + text.substring(found.end(1)));
    } else {
      assertThat(found.group(1))
          .as("%s; rewrite it with -Ddocs.record=true", page)
          .isEqualTo(declared);
    }
  }

  private static String row(String... cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private static String code(String text) {
    return "`" + text + "`";
  }

  private static String time(double millis) {
    if (Double.isNaN(millis)) {
      return "none";
    }
    return millis < 1000 ? Math.round(millis) + " ms" : Math.round(millis / 1000) + " s";
  }
}
