package dev.isoline.ops.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ops.Isoline;
import dev.isoline.records.files.ParameterFile;
import dev.isoline.records.files.ReferenceData;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TuneDetectorCommandTest {

  private final StringWriter output = new StringWriter();

  private int tune(String flags, Object... more) {
    List<String> arguments = new ArrayList<>(List.of(("tune detector " + flags).split(" ", -1)));
    Stream.of(more).map(String::valueOf).forEach(arguments::add);
    var writer = new PrintWriter(output, true);
    return Isoline.commandLine()
        .setOut(writer)
        .setErr(writer)
        .execute(arguments.toArray(String[]::new));
  }

  private static Path record(String name) {
    assumeTrue(
        ReferenceData.find("mitdb").isPresent() && ReferenceData.find("nstdb").isPresent(),
        "the recordings of mitdb and nstdb are missing");
    return ReferenceData.find("mitdb").orElseThrow().resolve(name);
  }

  @Test
  void repairsAPoorSetAndWritesTheSameFileForTheSameSeed(@TempDir Path folder) throws IOException {
    Path poor = folder.resolve("poor.parameters");
    ParameterFile.write(poor, ParameterSet.defaults().with(DetectorParameters.THRESHOLD, 0.1));
    String flags =
        "--detector pan_tompkins --individuals 12 --generations 4 --seconds 20 --parameters";
    Path first = folder.resolve("first");
    Path second = folder.resolve("second");
    Path plot = folder.resolve("plot.svg");

    assertThat(tune(flags, poor, record("100"), record("119"), "--out", first, "--plot", plot))
        .isZero();
    assertThat(tune(flags, poor, record("100"), record("119"), "--out", second, "--threads", 1))
        .isZero();

    ParameterSet tuned = ParameterFile.read(first);
    assertThat(tuned.text(DetectorParameters.DETECTOR)).isEqualTo("pan_tompkins");
    assertThat(tuned.get(DetectorParameters.THRESHOLD)).isGreaterThan(0.2);
    assertThat(second).hasSameTextualContentAs(first);
    assertThat(Files.readString(plot)).contains("<path class=\"reference\" d=\"M");
  }

  @Test
  void reportsEachNoiseOnPatientsLeftOut() {
    String flags = "--folds 20 --individuals 6 --generations 2 --seconds 20";
    assertThat(tune(flags, record("100"), record("119"))).isZero();
    assertThat(output.toString()).contains("without fold", "clean", "em -6 dB", "all noise");
  }

  @Test
  void refusesARunWithNoResultOrAValueOutOfRange() {
    assertThat(tune("--seed 2")).isEqualTo(2);
    assertThat(tune("--folds 1")).isEqualTo(2);
    assertThat(output.toString()).contains("give --out", "--folds 1 is outside 2 to 20");
  }
}
