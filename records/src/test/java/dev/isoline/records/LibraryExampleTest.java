package dev.isoline.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.records.files.WfdbWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps docs/library.md true. */
class LibraryExampleTest {

  private static final Path CHECKOUT = Path.of(System.getProperty("isoline.root"));

  @TempDir Path folder;

  @Test
  void theExampleMeasuresARecordWithPublicTypesOnly() throws IOException, InterruptedException {
    String source = between("```java\n", "```", "docs/library.md").get(0);
    Path example = Fixtures.write(folder.resolve("MeasureQt.java"), source);
    Path record =
        WfdbWriter.write(folder.resolve("r"), new Simulator(1).qtcMillis(450).nextSeconds(45));

    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                example.toString(),
                record.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(java.waitFor()).as(output).isZero();
    assertThat(source).doesNotContain(".internal");
    assertThat(Pattern.compile("QTc (\\d+) ms").matcher(output).results())
        .hasSize(3)
        .allSatisfy(qtc -> assertThat(Integer.parseInt(qtc.group(1))).isCloseTo(450, within(30)));
  }

  @Test
  void theDependenciesAreThoseThatTheBuildMakes() throws IOException {
    String version = between("<version>", "</version>", "pom.xml").get(0);

    assertThat(between("<version>", "</version>", "docs/library.md")).containsOnly(version);
    assertThat(between("<artifactId>", "</artifactId>", "records/pom.xml"))
        .containsAll(between("<artifactId>", "</artifactId>", "docs/library.md"));
  }

  private static List<String> between(String start, String end, String file) throws IOException {
    return Pattern.compile(start + "(.*?)" + end, Pattern.DOTALL)
        .matcher(Files.readString(CHECKOUT.resolve(file)))
        .results()
        .map(match -> match.group(1))
        .toList();
  }
}
