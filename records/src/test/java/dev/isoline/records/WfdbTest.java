package dev.isoline.records;

import static dev.isoline.records.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.files.Signal;
import dev.isoline.records.files.WfdbWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WfdbTest {

  private static final double NONE = Double.NaN;

  @TempDir Path folder;

  @Test
  void readsEverySignalOfTheSampleRecordsWithItsStatedChecksumAndFirstValue() throws IOException {
    List<String> warnings = new ArrayList<>();
    int signals = 0;
    try (Stream<Path> files = Files.walk(Fixtures.database("formats"))) {
      for (Path header : files.filter(file -> file.toString().endsWith(".hea")).sorted().toList()) {
        int count = Integer.parseInt(Files.readAllLines(header).get(0).split(" ")[1]);
        for (int signal = 0; signal < count; signal++, signals++) {
          Recording recording = Recording.open(header, ReadOptions.DEFAULT.withLeads("" + signal));
          assertThat(Signal.of(recording).microvolts()[0][0]).isFinite();
          recording.notes().stream()
              .filter(note -> note.startsWith("warning"))
              .forEach(note -> warnings.add(recording.name() + " " + note));
        }
      }
    }

    assertThat(signals).isEqualTo(64);
    // These two headers were made from a third by editing, and kept the first value of another
    // lead.
    String fault = " warning: ECG_3 in test01_00s.dat starts with -66, but the header states -57";
    assertThat(warnings)
        .containsExactly("test01_00s_frame" + fault, "test01_00s_skewframe" + fault);
  }

  @Test
  void takesBothLeadsOfEveryReferenceRecord() {
    for (String database : List.of("qtdb", "mitdb", "nstdb")) {
      assertThat(Recording.expand(Fixtures.database(database)))
          .allSatisfy(file -> assertThat(Recording.open(file).leads()).hasSize(2));
    }
  }

  @Test
  void warnsOfAWrongChecksumOnceTheRecordIsRead() {
    Recording recording = open("r 1 250 3\nr.dat 16 200 16 0 1 7 0 II", 16, 1, 2, 3);

    Signal.of(recording);

    assertThat(recording.notes())
        .containsExactly("warning: II in r.dat has checksum 6, but the header states 7");
  }

  @ParameterizedTest
  @CsvSource({
    "16,-32768",
    "61,-32768",
    "160,-32768",
    "80,-128",
    "212,-2048",
    "310,-512",
    "311,-512",
    "24,-8388608",
    "32,-2147483648"
  })
  void takesTheLowestValueAsMissing(int format, int lowest) {
    Recording recording =
        open("r 1 250 3\nr.dat " + format + " 1000", format, 5, lowest, lowest + 1);

    assertThat(Signal.of(recording).microvolts()[0]).containsExactly(5, NONE, lowest + 1);
  }

  @Test
  void movesOnlyTheSkewedLead() {
    Recording recording = open("r 2 250\nr.dat 16 1000\nr.dat 16:1 1000", 16, 1, 10, 2, 20, 3, 30);

    assertThat(Signal.of(recording).microvolts()[0]).containsExactly(1, 2, 3);
    assertThat(Signal.of(recording).microvolts()[1]).containsExactly(20, 30, NONE);
  }

  @Test
  void bringsLeadsOfDifferentRatesToTheFastest() {
    Recording recording = open("r 2 125\nr.dat 16 1000\nr.dat 16x2 1000", 16, 10, 1, 2, 20, 3, 4);

    assertThat(recording.rateHz()).isEqualTo(250);
    assertThat(Signal.of(recording).microvolts()[0]).containsExactly(10, 15, 20, 20);
    assertThat(recording.withLeads(0).rateHz()).isEqualTo(125);
  }

  @Test
  void leavesAGapWhereASegmentIsAbsentAndMarksAnAbsentLead() {
    Signal both = Fixtures.simulated(250, 2);
    WfdbWriter.write(folder.resolve("a"), both.chunks(250));
    WfdbWriter.write(folder.resolve("b"), both.withLeads(1).chunks(250));
    write(folder.resolve("l.hea"), "l 2 250 0\n~ 0 1 8 0 0 0 0 MLII\n~ 0 1 8 0 0 0 0 V5");
    Path header = write(folder.resolve("r.hea"), "r/4 2 250 2000\nl 0\na 500\n~ 1000\nb 500");

    Recording recording = Recording.open(header);

    assertThat(recording).extracting(Chunk::startMicros).containsExactly(0L, 6_000_000L);
    Signal last = Signal.of(recording).slice(1500, 2000);
    assertThat(last.microvolts()[0]).containsOnly(NONE);
    assertThat(last.microvolts()[1]).isEqualTo(both.microvolts()[1]);
    assertThat(Recording.expand(folder)).containsExactly(header);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          r 1 250 1000000000;r.dat 16     | truncated: it holds 4 samples a signal
          r 1000000000 250;r.dat 16       | number of signals '1000000000'
          r 3 250;r.dat 16                | promises 3 signals but describes 1
          r 1 250;r.dat 16;r.dat 16       | promises 1 signals but describes more
          r 1 250;other.dat 16            | other.dat is missing
          r 1 250;../r.dat 16             | outside the header's folder
          r 1 250;r.dat 516               | FLAC
          r 1 250;r.dat 17                | unknown format 17
          r 2 250;r.dat 16;r.dat 212      | several sample formats
          r 1 12;r.dat 16                 | 12 Hz, is outside 100 to
          r 1 0;r.dat 16                  | rate 0 Hz
          r 1 NaN;r.dat 16                | rate 'NaN' is not a number
          r 1 250;r.dat 16 1/mmHg         | no ECG lead
          r 0                             | holds no signals
          r/1 1 250;r 4                   | has segments of its own
          r/1 1 250;s 4                   | segment s.hea is missing
          hello world                     | is no WFDB header
          """)
  void refusesAHeaderThatCannotBeFollowed(String header, String cause) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> open(header.replace(';', '\n'), 16, 1, 2, 3, 4))
        .withMessageStartingWith(folder.resolve("r.hea") + ": ")
        .withMessageContaining(cause);
  }

  private Recording open(String header, int format, int... values) {
    write(folder.resolve("r.dat"), WfdbBytes.pack(format, values));
    return Recording.open(write(folder.resolve("r.hea"), header));
  }
}
