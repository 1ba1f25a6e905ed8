package dev.isoline.ops.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.ecg.Chunk;
import dev.isoline.ops.Outcome;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.WfdbWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {

  @TempDir Path folder;
  private Path data;

  @BeforeEach
  void writeRecords() throws IOException {
    data = folder.resolve("data");
    SimulatedReferences.write(data, "a", new Simulator(1), 20);
    SimulatedReferences.write(data, "b", new Simulator(2).qtcMillis(480), 20);
  }

  @Test
  void printsATableAndWritesJsonAndAPageThatStandsAlone() throws IOException {
    Path page = folder.resolve("new/report.html");

    JsonNode scores = scores("--html", page.toString());

    assertThat(scores.at("/all/beats/qrs/f1").asDouble()).isGreaterThan(97);
    assertThat(scores.at("/all/waves/qt_by_record/records").asInt()).isEqualTo(2);
    assertThat(scores.at("/records/b/waves/qt_by_record/mae").asDouble()).isBetween(0.01, 40.0);
    assertThat(Files.readString(page))
        .contains(
            "Bland-Altman plot of QT",
            "A beat of b",
            "<path class=\"engine\"",
            "<path class=\"reference\"")
        .doesNotContain("src=", "href=", "url(", "NaN");
    assertThat(evaluate().out())
        .contains("Engine wavelet; 2 annotated records", "qt_by_record", "dumont_cost");
  }

  @Test
  void addedNoiseSpoilsTheMarks() throws IOException {
    double[] hiss = new SplittableRandom(1).doubles(10_000, -100, 100).toArray();
    Path noise = folder.resolve("hiss");
    WfdbWriter.write(noise, List.of(Chunk.ofMicrovolts(0, 250, List.of("noise"), hiss)));

    double clean = scores().at("/all/waves/t_off/sd").asDouble();
    double noisy =
        scores("--noise", noise.toString(), "--snr", "10").at("/all/waves/t_off/sd").asDouble();

    assertThat(noisy).isGreaterThan(clean);
  }

  @Test
  void measuringAroundTheMarksLeavesDetectionUnscored() throws IOException {
    JsonNode scores = scores("--around-marks");

    assertThat(scores.at("/all/beats").isMissingNode()).isTrue();
    assertThat(scores.at("/all/waves")).isEqualTo(scores().at("/all/waves"));
  }

  @Test
  void reportsABadRecordAndScoresTheRest() throws IOException {
    Files.delete(data.resolve("a.dat"));

    Outcome outcome = evaluate();

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains("a.dat");
    assertThat(outcome.out()).contains("1 annotated record;");
  }

  @Test
  void refusesBadInputInOneLine() {
    assertRefused(evaluate("--annotator", "q2c"), "no record has wave marks in a .q2c file");
    assertRefused(evaluate("--noise", "em"), "--snr");
    assertRefused(evaluate("--noise", "em", "--snr", "NaN"), "--snr NaN is outside");
    assertRefused(evaluate("--json", folder.toString()), "is a folder");
    assertRefused(evaluate("--fold-models", folder.toString()), "holds no fold-0");
    assertRefused(evaluate("--skip", "-1"), "--skip");
  }

  static void assertRefused(Outcome outcome, String cause) {
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err().strip()).hasLineCount(1).contains(cause);
  }

  private JsonNode scores(String... flags) throws IOException {
    Path json = folder.resolve("scores.json");
    Outcome outcome =
        evaluate(
            Stream.concat(Stream.of("--skip", "0", "--json", json.toString()), Stream.of(flags))
                .toArray(String[]::new));
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    return new ObjectMapper().readTree(json.toFile());
  }

  private Outcome evaluate(String... flags) {
    return Outcome.of(
        Stream.concat(
                Stream.of("evaluate", data.toString(), "--engine", "wavelet"), Stream.of(flags))
            .toArray(String[]::new));
  }
}
