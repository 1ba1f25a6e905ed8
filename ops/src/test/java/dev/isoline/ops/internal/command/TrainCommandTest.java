package dev.isoline.ops.internal.command;

import static dev.isoline.ops.internal.command.EvaluateCommandTest.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.ops.Outcome;
import dev.isoline.records.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainCommandTest {

  @TempDir Path folder;
  private Path models;

  /** Each fold has a patient in each data set. */
  @BeforeEach
  void writeDataSets() throws IOException {
    models = folder.resolve("models");
    for (int fold = 0; fold < 2; fold++) {
      SimulatedReferences.write(folder.resolve("qtdb"), patientIn(fold, 0), new Simulator(fold), 8);
      SimulatedReferences.write(
          folder.resolve("ludb"), patientIn(fold, 1), new Simulator(fold + 2), 8);
    }
  }

  @Test
  void aFoldsModelDoesNotDependOnThatFoldsPatients() throws IOException {
    train("--folds", "2");
    byte[] withoutFirst = Files.readAllBytes(models.resolve("fold-0/hmm.model"));
    byte[] withFirst = Files.readAllBytes(models.resolve("fold-1/hmm.model"));
    Files.delete(folder.resolve("qtdb/" + patientIn(0, 0) + ".q1c"));

    train("--folds", "2");

    assertThat(models.resolve("fold-0/hmm.model")).hasBinaryContent(withoutFirst);
    assertThat(Files.readAllBytes(models.resolve("fold-1/hmm.model"))).isNotEqualTo(withFirst);
  }

  @Test
  void evaluateMeasuresEachPatientWithTheModelOfTheirFold() throws IOException {
    assertThat(train("--folds", "2", "--fold", "0").exitCode()).isZero();
    assertRefused(evaluate(patientIn(1, 0)), "fold-1/hmm.model: is missing");
    Files.write(models.resolve("fold-1/hmm.model"), new byte[] {0, 0, 0, 1, 0});

    assertRefused(
        Outcome.of(
            "evaluate",
            folder + "/qtdb/" + patientIn(0, 0),
            "--engine",
            "cnn",
            "--fold-models",
            models.toString()),
        "fold-0/cnn.model: is missing");
    assertThat(evaluate(patientIn(1, 0)).err()).contains("hmm.model");
    assertThat(evaluate(patientIn(0, 0)).out()).contains("hmm.model cross-validated in 2 folds");
    var scores = new ObjectMapper().readTree(folder.resolve("scores.json").toFile());
    assertThat(scores.at("/all/waves/qt_by_record/mae").asDouble(Double.NaN)).isLessThan(30);
  }

  @Test
  void noCommandLetsTheShippedDetectorStandInForAFoldsOwn() throws IOException {
    for (String fold : List.of("fold-0", "fold-1")) {
      try (var shipped = Models.class.getResourceAsStream("/dev/isoline/ecg/models/auto.model")) {
        Files.copy(shipped, Files.createDirectories(models.resolve(fold)).resolve("auto.model"));
      }
    }
    String record = folder + "/qtdb/" + patientIn(1, 0);
    String flag = "--fold-models=" + models;
    String cause = "fold-1/beat-check.model: is missing";

    assertRefused(Outcome.of("evaluate", record, flag), cause);
    assertRefused(Outcome.of("trial", "spread", record, flag), cause);
    assertRefused(Outcome.of("analyze", record, flag, "--out", folder + "/out"), cause);
    assertThat(Outcome.of("evaluate", record, flag, "--engine", "wavelet").out())
        .contains("not cross-validated, as no trained model was used");
  }

  @Test
  void refusesBadInputInOneLine() throws IOException {
    assertRefused(Outcome.of("train", "svm"), "model 'svm' is not one of");
    assertRefused(train("--folds", "1"), "--folds 1 is outside 2 to 20");
    assertRefused(train("--folds", "2", "--fold", "2"), "--fold 2 is outside 0 to 1");
    assertRefused(train("--fold", "0"), "--fold needs --folds");
    Files.createDirectories(models.resolve("fold-0"));
    Files.createDirectories(models.resolve("fold-1"));
    assertRefused(train("--folds", "3"), "holds 2 folds, not 3");
  }

  @Test
  void deLannoysExperimentRanksWaveletsOverTheRawSignal() throws IOException {
    Path record = SimulatedReferences.write(folder, "steady", new Simulator(9), 12);

    double[] correct =
        Outcome.of("experiment", "hmm", record.toString())
            .out()
            .lines()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line.split(" {2,}", -1)[1]))
            .toArray();

    assertThat(correct).hasSize(4);
    assertThat(correct[2]).isGreaterThan(correct[0]).isGreaterThan(90);
  }

  private static String patientIn(int fold, int number) {
    return IntStream.range(0, 100)
        .mapToObj(i -> "p" + i)
        .filter(name -> Folds.shared(2).of(name) == fold)
        .toList()
        .get(number);
  }

  private Outcome train(String... flags) {
    var command =
        Stream.of("train", "hmm", "--data", folder.toString(), "--out", models.toString());
    return Outcome.of(Stream.concat(command, Stream.of(flags)).toArray(String[]::new));
  }

  private Outcome evaluate(String patient) {
    return Outcome.of(
        "evaluate",
        folder + "/qtdb/" + patient,
        "--engine",
        "hmm",
        "--fold-models",
        models.toString(),
        "--json",
        folder + "/scores.json");
  }
}
