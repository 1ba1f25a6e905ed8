package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.Annotation;
import dev.isoline.records.files.Annotations;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.records.files.WfdbWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyzeTest {

  @TempDir Path in;
  @TempDir Path out;

  @Test
  void writesThreeFilesAndAnnotationsThatAgreeWithThem() throws IOException {
    Outcome outcome = analyze(record("bed 1", 60), "--annotations", "--leads", "v5");

    assertThat(outcome.exitCode()).isZero();
    assertThat(outcome.out()).startsWith("bed 1 (V5; 250 Hz): 20 beats");
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "bed 1.beats.csv", "bed 1.trend.csv", "bed 1.alerts.csv", "bed 1.iso");
    assertThat(Annotations.read(out.resolve("bed 1"), "iso"))
        .filteredOn(Annotation::isBeat)
        .map(Annotation::sample)
        .isEqualTo(
            column("bed 1.beats.csv", 0).map(r -> Math.round(Double.parseDouble(r) / 4)).toList());
  }

  @Test
  void keepsTheResultsOfTwoRecordsWithOneNameApart() throws IOException {
    Path first = record("a/r", 60);

    Outcome outcome = analyze(first, record("b/r", 90), first.getParent());

    assertThat(outcome.err()).contains("called r-2").hasLineCount(1);
    assertThat(column("r.beats.csv", 0)).hasSize(20);
    assertThat(column("r-2.beats.csv", 0).count()).isBetween(28L, 31L);
  }

  @Test
  void takesTheEngineFromTheFlagBeforeTheParameterFile() throws IOException {
    Path record = record("r", 60);
    Path file = Files.writeString(in.resolve("p"), "engine = hmm");

    analyze(record, "--parameters", file);
    assertThat(column("r.beats.csv", 15)).containsOnly("hmm");
    analyze(record, "--parameters", file, "--engine", "wavelet");
    assertThat(column("r.beats.csv", 15)).containsOnly("wavelet");
  }

  @Test
  void refusesBadFlagsInOneLineAndWritesNothing() {
    Path record = record("r", 60);

    Map.of(
            "--leads=V1",
            "no lead 'V1'",
            "--engine=best",
            "not one of auto",
            "--rate=-1",
            "above 0",
            "--unit=kg",
            "not one of nV",
            "--parameters=none",
            "no such file")
        .forEach(
            (flag, cause) -> {
              Outcome outcome = analyze(record, flag);
              assertThat(outcome.exitCode()).isEqualTo(2);
              assertThat(outcome.err()).contains(cause).hasLineCount(1);
            });
    assertThat(out).isEmptyDirectory();
  }

  @Test
  void givesEachBadFileOneLineInASmallHeapAndStillDoesTheGoodOne() throws IOException {
    record("good", 60);
    record("cut", 60);
    Files.write(in.resolve("cut.dat"), new byte[999]);
    Files.writeString(in.resolve("samples.hea"), "samples 1 250 1000000000\ngood.dat 16");
    Files.writeString(in.resolve("leads.hea"), "leads 1000000000 250\ngood.dat 16");
    Files.writeString(in.resolve("lost.hea"), "lost 1 250\nlost.dat 16");
    Files.createFile(in.resolve("empty.csv"));
    Files.write(in.resolve("image.csv"), new byte[] {(byte) 0x89, 'P', 'N', 'G', 13, 10, 26, 10});

    Outcome outcome = inHeap("256m", in);

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err())
        .hasLineCount(6)
        .contains("cut.hea: its signal file cut.dat is truncated", "promises 1000000000")
        .contains("leads.hea: number of signals", "lost.hea: its signal file lost.dat is missing")
        .contains("empty.csv: is empty", "image.csv: is a PNG image");
    assertThat(out.toFile().list()).hasSize(3).allMatch(name -> name.startsWith("good."));
  }

  @Test
  void measuresARecordThatIsLargerThanTheHeap() throws IOException {
    Simulator simulator = new Simulator(1).heartRateBpm(60);
    List<Chunk> sixHours = Stream.generate(() -> simulator.next(15_000)).limit(360).toList();
    Path record = WfdbWriter.write(in.resolve("long"), sixHours);

    Outcome outcome = inHeap("20m", record, "--engine", "wavelet", "--annotations");

    assertThat(Files.size(in.resolve("long.dat"))).isGreaterThan(20 << 20);
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    assertThat(column("long.trend.csv", 0)).hasSize(6 * 240);
  }

  @Test
  void raisesNoAlertForMissingBeatsWhereABedsideMonitorFalselyDid() throws IOException {
    assumeTrue(ReferenceData.find("formats").isPresent(), "needs the recordings of formats");

    Outcome outcome = analyze(ReferenceData.find("formats").orElseThrow().resolve("a103l"));

    assertThat(outcome.err()).contains("taking II, V; leaving out PLETH");
    assertThat(column("a103l.alerts.csv", 1)).doesNotContain("no_beats");
    assertThat(column("a103l.beats.csv", 0).map(Double::valueOf))
        .anyMatch(millis -> millis > 296_000 && millis < 300_000);
  }

  private Path record(String name, int bpm) {
    return WfdbWriter.write(in.resolve(name), new Simulator(1).heartRateBpm(bpm).nextSeconds(20.2));
  }

  private Stream<String> column(String file, int index) throws IOException {
    return Files.readAllLines(out.resolve(file)).stream()
        .skip(1)
        .map(row -> row.split(",", -1)[index]);
  }

  private Outcome analyze(Object... arguments) {
    return Outcome.of(command(arguments).toArray(String[]::new));
  }

  private Outcome inHeap(String size, Object... arguments) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(List.of("-Xmx" + size, "-XX:+UseSerialGC"));
    words.addAll(List.of("-cp", System.getProperty("java.class.path"), Isoline.class.getName()));
    words.addAll(command(arguments));
    return Program.run(new ProcessBuilder(words));
  }

  private List<String> command(Object... arguments) {
    return Stream.concat(Stream.of("analyze", "--out", out), Arrays.stream(arguments))
        .map(Object::toString)
        .toList();
  }
}
