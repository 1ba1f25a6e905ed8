package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.records.files.ParameterFile;
import dev.isoline.records.files.ReferenceData;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuneCommandTest {

  private static final String SMALL = " --individuals 8 --generations 3";

  @TempDir Path folder;

  /** Runs the words, in which {@code @} stands for the temporary folder, on QTDB records. */
  private Outcome run(String words, String... records) {
    Optional<Path> qtdb = ReferenceData.find("qtdb");
    assumeTrue(records.length == 0 || qtdb.isPresent(), "the QT Database is not at hand");
    return Outcome.of(
        Stream.concat(
                Stream.of(words.split(" ", -1)).map(word -> word.replace("@", folder.toString())),
                Stream.of(records).map(name -> qtdb.orElseThrow().resolve(name).toString()))
            .toArray(String[]::new));
  }

  @Test
  void writesAFileForTheWaveletEngineAndTheSameAgainFromItsCheckpoints() {
    Outcome first = run("tune --out @/a --plot @/a.svg --checkpoints @/saved" + SMALL, "sel100");
    Outcome again = run("tune --out @/b --checkpoints @/saved" + SMALL, "sel100");

    assertThat(first.exitCode()).isZero();
    assertThat(first.err()).contains("P and QRS: generation 0 of 3");
    assertThat(again.err()).contains("T: generation 3 of 3").doesNotContain("generation 0");
    assertThat(ParameterFile.read(folder.resolve("a")).toTexts())
        .containsEntry("engine", "wavelet");
    assertThat(folder.resolve("b")).hasSameTextualContentAs(folder.resolve("a"));
    assertThat(folder.resolve("a.svg")).content().contains("<path class=\"reference\" d=\"M");
  }

  @Test
  void validatesOnThePapersProtocolAgainstTableTwo() {
    Outcome outcome =
        run(
            "tune validate --paper-protocol --folds 2 --objective dumont --no-verification --out @"
                + SMALL,
            "sel100",
            "sel103");

    assertThat(outcome.out())
        .contains("Table II", "Dumont's cost", "wavelet.t_off")
        .doesNotContain("NaN");
    assertThat(ParameterFile.read(folder.resolve("fold-1.parameters")).toTexts())
        .containsEntry("wavelet.verification", "off");
  }

  @Test
  void refusesFoldsThatTheRecordsCannotFill() {
    Outcome outcome = run("tune validate", "sel100");

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains("folds empty");
  }

  @ParameterizedTest
  @CsvSource({"patient, mean of 1", "roc, Perr is least at", "sensitivity, wavelet.t_off_shift"})
  void studiesASet(String study, String expected) {
    assertThat(run("tune " + study, "sel100").out()).contains(expected).doesNotContain("NaN");
  }

  @ParameterizedTest
  @CsvSource({
    "tune, --out",
    "tune --out @, is a folder",
    "tune --out @/a --individuals 1, outside 4 to",
    "tune --out @/a --threads 0, less than 1",
    "tune --out @/a --engine hmm, --engine",
    "tune validate --folds 1, outside 2 to 20",
    "tune patient --beats 0, less than 1"
  })
  void refusesBadUsageInOneLine(String words, String cause) {
    Outcome outcome = run(words);

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains(cause).hasLineCount(1);
  }
}
