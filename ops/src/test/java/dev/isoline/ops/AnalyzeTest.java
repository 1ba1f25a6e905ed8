package dev.isoline.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import dev.isoline.ecg.Chunk;
import dev.isoline.records.Recording;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.Annotation;
import dev.isoline.records.files.Annotations;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.records.files.Signal;
import dev.isoline.records.files.WfdbWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
            "bed 1.beats.csv", "bed 1.trend.csv", "bed 1.alerts.csv", "bed 1.iso", "summary.csv");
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
  void refusesBadFlagsInOneLineAndWritesNoResults() {
    Path record = record("r", 60);

    Map.of(
            "--leads=V1",
            "no lead 'V1'",
            "--engine=best",
            "not one of auto",
            "--rate=-1",
            "above 0",
            "--qtc-high=5",
            "QTc limit 5.0 ms is outside 300 to 800",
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
    assertThat(out.toFile().list()).containsExactly("summary.csv");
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
    assertThat(out.toFile().list())
        .hasSize(4)
        .allMatch(name -> name.matches("good\\..*|summary.csv"));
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

  @Test
  void sumsUpEveryFileOfAFolderAndSaysWhyOneHasNoResult() throws IOException {
    WfdbWriter.write(
        in.resolve("ward/=long"), new Simulator(1).heartRateBpm(80).qtcMillis(520).nextSeconds(20));
    WfdbWriter.write(
        in.resolve("flat"), List.of(Chunk.ofMicrovolts(0, 250, List.of("II"), new double[5000])));
    Files.writeString(in.resolve("cut.xml"), "<RestingECG><PatientLastName>Muster");
    Files.writeString(in.resolve("scan.pdf"), "%PDF-1.4");

    Outcome outcome = analyze(in, "--recursive", "--formula", "bazett");

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err())
        .contains("flat.hea: no beat was found", "scan.pdf: passed over: is a PDF")
        .doesNotContain("Muster");
    assertThat(Files.readString(out.resolve("summary.csv")))
        .startsWith("record,status,hr_bpm,pr_ms,qrs_ms,qt_ms,qtc_ms,");
    assertThat(summary("record")).containsExactly("cut", "flat", "'=long", "scan");
    assertThat(summary("status")).containsExactly("refused", "no_beats", "ok", "passed_over");
    assertThat(summary("reason").get(0)).startsWith("is cut short");
    assertThat(summary("rhythm").get(2)).isEqualTo("regular");
    assertThat(summary("measured_percent").get(2)).isEqualTo("100");
    assertThat(summary("qtc_ms")).isEqualTo(summary("qtc_bazett_ms"));
    double fridericia = Double.parseDouble(summary("qtc_fridericia_ms").get(2));
    assertThat(fridericia).isCloseTo(520, within(25.0));
    assertThat(Double.parseDouble(summary("qtc_ms").get(2)) / fridericia)
        .isCloseTo(Math.pow(0.75, -1 / 6.0), within(0.005));
  }

  @Test
  void passesOverStrayFilesThatLookLikeRecordsAndStillSucceeds() throws IOException {
    record("r", 60);
    String dicom = "\0".repeat(128) + "DICM\2\0\2\0UI\32\0" + "1.2.840.10008.";
    Files.writeString(in.resolve("DICOMDIR"), dicom + "1.3.10");
    Files.writeString(in.resolve("ct.dcm"), dicom + "5.1.4.1.1.2\0");
    Files.writeString(in.resolve("letter.dcm"), dicom + "5.1.4.1.1.104.1\0");
    Files.writeString(in.resolve("wav.scp"), "one one.wav\ntwo two.wav\n");
    Files.write(in.resolve("zeros.dcm"), new byte[99]);
    table("room.txt", "", i -> "10:%02d:%02d\t%d".formatted(i / 60, i % 60, 20 + i % 3));
    table("movement.txt", "Fs: 200\nX [mg];Y [mg]\n", i -> i % 7 + ";" + i % 5);
    table(
        "pulse.txt",
        "Interval=\t0.004 s\nChannelTitle=\tPulse\nRange=\t10 mV\n",
        i -> i * 4 / 1000.0 + "\t" + i % 7);

    Outcome outcome = analyze(in);

    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    assertThat(outcome.err()).contains("letter.dcm: passed over: is DICOM that holds a PDF");
    assertThat(summary("status")).filteredOn("passed_over"::equals).hasSize(8);
    assertThat(analyze(in.resolve("ct.dcm")).exitCode()).isEqualTo(2);
  }

  @Test
  void readsAndKeepsSomebodysOwnSummaryCsv() throws IOException {
    double[] ecg =
        Signal.of(
                Recording.open(
                    WfdbWriter.write(out.resolve("r"), new Simulator(1).nextSeconds(10))))
            .microvolts()[0];
    Path own = table("summary.csv", "fs=250\nECG (uV)\n", i -> "" + ecg[i % ecg.length]);
    String before = Files.readString(own);

    for (int run = 0; run < 2; run++) {
      Outcome outcome = Outcome.of("analyze", in.toString(), "--out", in.toString());
      assertThat(outcome.out()).startsWith("summary (ECG; 250 Hz)");
      assertThat(outcome.err())
          .contains("summary-2.csv: holds the summary")
          .doesNotContain("passed over");
    }

    assertThat(own).hasContent(before);
    assertThat(Files.readAllLines(in.resolve("summary-2.csv"))).hasSize(2);
  }

  @Test
  void saysOnThePagesWhichFileEachOfTwoRecordsWithOneNameIs() throws IOException {
    record("a/r", 60);
    record("b/r", 90);

    analyze(in, "--recursive", "--report");

    String first = in.resolve("a/r.hea").toString();
    String second = in.resolve("b/r.hea").toString();
    assertThat(out.resolve("r-2.html")).content(UTF_8).contains(second).doesNotContain(first);
    assertThat(out.resolve("index.html")).content(UTF_8).contains(first, second);
  }

  private Path table(String name, String head, IntFunction<String> row) throws IOException {
    return Files.writeString(
        in.resolve(name),
        IntStream.range(0, 2500).mapToObj(row).collect(Collectors.joining("\n", head, "\n")));
  }

  @Test
  void namesAFolderThatItDoesNotSearch() throws IOException {
    record("r", 60);
    record("inner/r", 60);

    assertThat(analyze(in).err())
        .contains("inner: passed over: is a folder; --recursive searches it");
    assertThat(summary("status")).containsExactly("ok", "passed_over");
  }

  @Test
  void raisesAlertsByTheLimitsOfItsFlags() throws IOException {
    Path record =
        WfdbWriter.write(in.resolve("r"), new Simulator(1).qtcMillis(440).nextSeconds(90));

    analyze(record, "--sustain", 30);
    assertThat(summary("alerts")).containsExactly("0");

    analyze(record, "--sustain", 30, "--qtc-high", 380);
    assertThat(summary("alert_kinds")).containsExactly("qtc_high");
    assertThat(column("r.alerts.csv", 4)).containsOnly("380");
  }

  @Test
  void writesTheCartsValuesBesideOursAndNothingOfThePatient() throws IOException {
    assumeTrue(ReferenceData.find("carts").isPresent(), "needs the recordings of carts");

    Outcome outcome =
        analyze(ReferenceData.find("carts").orElseThrow().resolve("philips-1.04.xml"), "--report");

    assertThat(summary("cart_qt_ms")).containsExactly("352");
    assertThat(out.resolve("philips-1.04.html"))
        .content(UTF_8)
        .contains("<td>84<td>144<td>84<td>352<td>417");
    for (String file : out.toFile().list()) {
      assertThat(outcome + Files.readString(out.resolve(file)))
          .doesNotContain("ZZDEMOPTONLY", "1950-01-01");
    }
  }

  private List<String> summary(String column) throws IOException {
    try (var rows = CsvReader.builder().ofNamedCsvRecord(out.resolve("summary.csv"))) {
      return rows.stream().map(row -> row.getField(column)).toList();
    }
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
