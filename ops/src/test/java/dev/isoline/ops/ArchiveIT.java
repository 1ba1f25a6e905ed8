package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.records.Simulator;
import dev.isoline.records.files.WfdbWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
  @TempDir static Path installed;
  private static Archive archive;

  @TempDir Path work;

  @BeforeEach
  void unpackAndMakeARecord() throws IOException {
    if (archive == null) {
      archive = Archive.unpackInto(Files.createDirectory(installed.resolve("a folder")));
    }
    WfdbWriter.write(work.resolve("made"), new Simulator(1).nextSeconds(60));
  }

  @Test
  void analyzesARecordThroughALink() throws IOException {
    Files.createSymbolicLink(work.resolve("link"), archive.home().resolve("bin/isoline"));

    Outcome outcome = Program.run(command("./link analyze made --out out"));

    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    assertThat(Files.readAllLines(work.resolve("out/made.beats.csv"))).hasSizeGreaterThan(50);
    assertThat(Program.run(command("isoline --version")).out())
        .isEqualTo("isoline " + System.getProperty("isoline.version") + "\n");
    Files.delete(work.resolve("link"));
  }

  @Test
  void runsTheDemoAndRefusesASecondOnItsDataDirectory() {
    String demo =
        "isoline demo --port 0 --data-dir data --set gateway.port=0 --set health.port=0"
            + " --set embedded.broker.port=0 --set embedded.registry.port=0";
    try (var first = new Program(command(demo))) {
      String page = first.awaitOutput("Ward page +(\\S+)");
      assertThat(Http.get(page).body()).contains("Isoline");
      first.awaitOutput("QTc +\\d{3}");

      Outcome second = Program.run(command(demo));
      assertThat(second.exitCode()).isEqualTo(1);
      assertThat(second.err().lines().filter(line -> !line.startsWith("Starting")))
          .singleElement()
          .asString()
          .endsWith("is in use by another Isoline");

      Outcome end = first.stop();
      assertThat(end.exitCode()).as(end.err()).isZero();
    }
  }

  private ProcessBuilder command(String line) {
    return archive.command(work, List.of(line.split(" ")));
  }
}
