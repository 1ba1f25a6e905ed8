package dev.isoline.ops.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.ops.Outcome;
import dev.isoline.records.files.ReferenceData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds {@code evaluate} to {@code src/test/python/score.py}, which shares no code with it. */
class IndependentScorerTest {

  /** The CSV files that the scorer reads hold rounded times. */
  private static final double ROUNDING = 0.06;

  private static final String PYTHON = "/usr/bin/python3";

  @TempDir Path folder;

  @Test
  void agreesOnQtdbWithRecordsThatLackPOrT() throws Exception {
    copy("qtdb", "sel100", "sel221", "sel35", "sel37");

    JsonNode scores = evaluate("--around-marks");
    assertAgree(scores, "waves", "out");
    assertAgree(scores, "windows", "out");
  }

  @Test
  void agreesOnThePapersBestLeadRule() throws Exception {
    copy("qtdb", "sel102", "sel232", "sel44");

    assertAgree(evaluate("--around-marks", "--best-lead"), "waves", "out/lead-0", "out/lead-1");
  }

  @Test
  void agreesOnLudbsMedianAndOnOneLeadsMarks() throws Exception {
    copy("ludb", "1", "10", "100", "8");

    assertAgree(evaluate(), "waves", "out");
    assertAgree(
        evaluate("--leads", "ii", "--annotator", "ii"), "waves", "out", "--annotator", "ii");
  }

  @Test
  void agreesOnDetectionInARecordWithFlutter() throws Exception {
    copy("mitdb", "207");

    assertAgree(evaluate("--leads", "0"), "beats", "out");
  }

  private void copy(String dataSet, String... records) throws IOException {
    Optional<Path> source = ReferenceData.find(dataSet);
    assumeTrue(source.isPresent(), "needs the data set " + dataSet);
    Files.createDirectory(folder.resolve("data"));
    for (String record : records) {
      try (var files = Files.newDirectoryStream(source.get(), record + ".*")) {
        for (Path file : files) {
          Files.copy(file, folder.resolve("data").resolve(file.getFileName()));
        }
      }
    }
  }

  private JsonNode evaluate(String... flags) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("evaluate", folder + "/data", "--engine", "wavelet"));
    arguments.addAll(List.of("--out", folder + "/out", "--json", folder + "/scores.json"));
    arguments.addAll(List.of(flags));
    Outcome outcome = Outcome.of(arguments.toArray(String[]::new));
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    return new ObjectMapper().readTree(folder.resolve("scores.json").toFile()).get("all");
  }

  private void assertAgree(JsonNode ours, String what, String... arguments) throws Exception {
    Path scorer = Path.of("src/test/python/score.py").toAbsolutePath();
    assumeTrue(Files.exists(Path.of(PYTHON)), "needs Python");
    List<String> command =
        new ArrayList<>(List.of(PYTHON, "-B", scorer.toString(), "--json", what, "data"));
    command.addAll(List.of(arguments));
    Path errors = folder.resolve("errors.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    JsonNode theirs = new ObjectMapper().readTree(process.getInputStream().readAllBytes());
    assertThat(process.waitFor()).as(Files.readString(errors)).isZero();

    assertThat(theirs).isNotEmpty();
    for (var row : theirs.properties()) {
      for (var figure : row.getValue().properties()) {
        String path = "/" + what + "/" + row.getKey() + "/" + figure.getKey();
        assertThat(ours.at(path).asDouble(Double.NaN))
            .as(path)
            .isCloseTo(figure.getValue().asDouble(), within(ROUNDING));
      }
    }
  }
}
