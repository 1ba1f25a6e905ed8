package dev.isoline.records;

import static dev.isoline.records.Fixtures.fixed;
import static dev.isoline.records.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.TextForms.At;
import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Gaps, doubt and privacy. {@link FormsTest} has the forms that simply read. */
class CsvTest {

  private static final Signal ECG = Fixtures.simulated(360, 10).withLeads(0);
  private static final ReadOptions NO_FLAGS = ReadOptions.DEFAULT;
  private static final ReadOptions RATE = NO_FLAGS.withRateHz(360);

  @TempDir Path folder;

  static Stream<Arguments> doubtfulFiles() {
    return Stream.of(
        doubt(
            "no column of time and states no rate; give the rate with --rate",
            "ecg\n",
            r -> r.mv("")),
        doubt("rows are numbered", "sample,ecg\n", r -> r.index() + "," + r.mv("")),
        doubt("rows are numbered", "time,ecg\n", r -> r.index() + "," + r.mv("")),
        doubt("rows are numbered", ",ecg\n", r -> 2 * r.index() + "," + r.mv("")),
        doubt("states no rate", "Low-pass filter,150 Hz\nHeart rate,120\nUnit,mV\n", r -> r.mv("")),
        doubt("states several rates", "Sample rate: 500 Hz\nfs = 250\n", r -> r.mv("")),
        doubt(
            "give 360 Hz, not the stated 250",
            "Sample Rate,250 Hz\ntime,ecg\n",
            r -> r.s(4) + "," + r.mv("")),
        doubt("give 0.36 Hz", "time (s),ecg\n", r -> fixed(r.seconds() * 1000, 3) + "," + r.mv("")),
        doubt(
            "steps of 0.02 are no rate",
            "time,ecg\n",
            r -> fixed(r.index() * 0.02, 2) + "," + r.mv("")),
        doubt(
            "rate that changes",
            "time,ecg\n",
            r -> fixed(r.seconds() + Math.max(0, r.seconds() - 5) / 5, 6) + "," + r.mv("")),
        doubt(
            "time between rows changes",
            "time,ecg\n",
            r -> fixed(r.seconds() + Math.max(0, r.seconds() - 8), 6) + "," + r.mv("")),
        doubt(
            "time goes back on line 1802",
            "time,ecg\n",
            r -> fixed(r.seconds() % 5, 4) + "," + r.mv("")),
        doubt("too coarse", "time,ecg\n", r -> r.clock("HH:mm:ss") + "," + r.mv("")),
        doubt(
            "latest to the earliest",
            "time,ecg\n",
            r -> fixed(10 - r.seconds(), 4) + "," + r.mv("")),
        doubt(
            "several leads in one column",
            "time,lead,value\n",
            r ->
                fixed((r.index() >> 1) / 360.0, 4)
                    + (r.index() % 2 == 0 ? ",II," : ",V5,")
                    + r.mv("")),
        doubt(
            "decimal commas need semicolons",
            "time,ecg\n",
            r -> (r.s(4) + "," + r.mv("")).replace('.', ',')),
        doubt("commas both between cells", "", r -> (r.s(4) + "," + r.mv("")).replace('.', ',')),
        doubt("states no unit", "time,ecg\n", r -> r.s(4) + "," + r.scaled(30, 2, "")),
        doubt("--gain", "time,ecg\n", r -> r.s(4) + "," + fixed(1024 + r.microvolts(0) / 5, 0)),
        doubt("converter counts", "time,ecg (adu)\n", r -> r.s(4) + "," + r.uv("")),
        doubt("states mV, but", "time,ecg (mV)\n", r -> r.s(4) + "," + r.uv("")),
        doubt("states uV, but", "time,ecg (uV)\n", r -> r.s(4) + "," + r.mv("")),
        doubt(
            "line 902: '1.2x' in column 2",
            "time,ecg\n",
            r -> r.s(4) + "," + (r.index() == 900 ? "1.2x" : r.mv(""))),
        doubt(
            "line 3: the text in column 2",
            "time,ecg\n",
            r -> r.s(4) + "," + (r.index() == 1 ? "Erika Muster" : r.mv(""))),
        doubt(
            "line 902 has 3 cells",
            "time,ecg\n",
            r -> r.s(4) + "," + (r.index() == 900 ? "1,2" : r.mv(""))),
        doubt(
            "line 2: the text in column 1",
            "time,ecg\n",
            r -> (r.index() == 0 ? "about " : "") + r.s(4) + "," + r.mv("")),
        doubt(
            "in column 3 is not a value",
            "time,I,II\n",
            r -> r.s(4) + "," + r.mv("") + (r.index() < 9 ? ",1" : ",(1)")),
        doubt("every cell of its leads is empty", "time,ecg\n", r -> r.s(4) + ","),
        doubt("holds no plain numbers", "time,ecg\n", r -> r.s(4) + " s," + r.mv("")),
        doubt("may be lost samples", "fs=360\n", r -> r.index() % 50 == 9 ? "" : r.mv("")),
        doubt("no ECG lead", "time,PPG,ABP\n", r -> r.s(4) + "," + r.mv("") + "," + r.uv("")),
        arguments("has no column of samples", "time,ecg\n"),
        arguments("has no column of samples", TextForms.APPLE),
        arguments("must run down a column", "0.1,".repeat(5000)),
        arguments("must run down a column", "x".repeat(200_000)),
        arguments("is empty", ""),
        arguments("binary data", "\0\1\2\3\4".repeat(100)));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("doubtfulFiles")
  void refusesWhatIsInDoubt(String cause, String text) {
    assertRefused(text, NO_FLAGS, cause);
  }

  @Test
  void refusesFlagsThatContradictTheFile() {
    String text = text("time (s),ecg (mV)\n", r -> r.s(3) + "," + r.mv(""));

    assertRefused(text, NO_FLAGS.withRateHz(250), "give 360 Hz, not --rate 250");
    assertRefused(text, NO_FLAGS.withUnit(VoltageUnit.MICROVOLT), "states mV, not --unit uV");
    assertRefused(text, NO_FLAGS.withCountsPerMillivolt(200), "--gain does not apply");
    assertRefused(text(TextForms.APPLE, r -> r.uv("")), RATE, "states 512.844 Hz, not --rate 360");
  }

  @Test
  void letsFlagsPutRightHeadingsThatCannotBeTrue() {
    String text = text("time (s),ecg (mV)\n", r -> fixed(r.seconds() * 1000, 3) + "," + r.uv(""));

    Signal read = Signal.of(open(text, RATE.withUnit(VoltageUnit.MICROVOLT)));

    assertThat(read.rateHz()).isEqualTo(360);
    assertThat(Fixtures.largestDifference(read.microvolts()[0], ECG.microvolts()[0]))
        .isLessThan(0.01);
  }

  @Test
  void countsRowsWhenToldTheRateOfAFileWithBrokenStamps() {
    Recording recording =
        open(text("time,ecg\n", r -> fixed(r.seconds() % 5, 4) + "," + r.mv("")), RATE);

    assertThat(recording.sampleCount()).hasValue(3600);
    assertThat(recording.notes()).anyMatch(note -> note.contains("taken as evenly spaced"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NaN", "NA", "-", "#N/A", "#VALUE!", "inf", "\"\""})
  void keepsTimeAcrossEmptyCells(String empty) {
    Function<At, String> value = r -> r.index() >= 1000 && r.index() < 1100 ? empty : r.mv("");

    assertMissing(
        open(text("time,ecg\n", r -> r.s(3) + "," + value.apply(r)), NO_FLAGS), 1000, 1100);
    assertMissing(open(text("ecg\n", value), RATE), 1000, 1100);
    assertMissing(open(text("I,II\n", value.andThen(v -> v + "," + v)), RATE), 1000, 1100);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 100, 1500})
  void keepsTimeAcrossRowsThatAreLeftOut(int lost) {
    for (String heading : new String[] {"time", "sample"}) {
      Function<At, String> stamp = r -> heading.equals("time") ? r.s(3) : "" + r.index();
      String text =
          text(
              heading + ",ecg\n",
              r ->
                  r.index() >= 1000 && r.index() < 1000 + lost
                      ? ""
                      : stamp.apply(r) + "," + r.mv(""));

      assertMissing(open(text, heading.equals("time") ? NO_FLAGS : RATE), 1000, 1000 + lost);
    }
  }

  @Test
  void startsANewChunkAfterALongGap() {
    String text =
        text(
            "time,ecg\n",
            r -> fixed(r.seconds() + (r.index() < 1800 ? 0 : 86_400), 3) + "," + r.mv(""));

    assertThat(open(text, NO_FLAGS))
        .extracting(Chunk::startMicros)
        .containsExactly(0L, 86_405_000_000L);
  }

  @Test
  void followsTheStampsOfADeviceThatRunsALittleFast() {
    String text = text("time,ecg\n", r -> fixed(r.index() / 130.04, 6) + "," + r.mv(""));

    assertThat(open(text, NO_FLAGS.withRateHz(130)).rateHz()).isCloseTo(130.04, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Erika Muster\n",
        "ECG of Erika Muster\n",
        "Muster\n",
        "Lead,Erika\n",
        "1951-05-02\n"
      })
  void neverMakesALeadNameOfATitle(String title) {
    assertThat(open(text(title, r -> r.mv("")), RATE).leads()).containsExactly("ECG");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Name,Erika Muster\n",
        "Date,1951-05-02\n",
        "Muster,Erika\n",
        "ID,Erika Muster\n",
        "Muster,Erika,F\n"
      })
  void neverMakesLeadNamesOfAKeyAndValue(String title) {
    String second = title.endsWith("F\n") ? ",0.5" : "";
    Recording recording = open(text(title, r -> r.s(4) + "," + r.mv("") + second), NO_FLAGS);

    assertThat(recording.leads()).allMatch(name -> name.matches("ECG|signal \\d"));
  }

  @Test
  void takesBareValuesWithOneDecimalAfterACommaForOneLead() {
    String text =
        text("", r -> fixed(r.microvolts(0) + 2000 + r.index() % 10 / 10.0, 1).replace('.', ','));

    assertThat(open(text, RATE).leads()).hasSize(1);
  }

  @Test
  void namesTheLeadOfAnAppleWatch() {
    assertThat(open(text(TextForms.APPLE, r -> r.uv("")), NO_FLAGS).leads()).containsExactly("I");
  }

  @Test
  void readsAFlatLineWhateverItsUnit() {
    assertThat(Signal.of(open(text("time,ecg\n", r -> r.s(3) + ",0"), NO_FLAGS)).microvolts()[0])
        .containsOnly(0);
  }

  private static void assertMissing(Recording recording, int from, int to) {
    double[] expected = ECG.microvolts()[0].clone();
    Arrays.fill(expected, from, to, Double.NaN);
    assertThat(recording.rateHz()).isEqualTo(360);
    assertThat(Fixtures.largestDifference(Signal.of(recording).microvolts()[0], expected))
        .isLessThan(0.01);
  }

  private void assertRefused(String text, ReadOptions flags, String cause) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> open(text, flags))
        .withMessageStartingWith(folder.resolve("r.csv") + ": ")
        .withMessageContaining(cause)
        .withMessageNotContaining("Erika");
  }

  private Recording open(String text, ReadOptions flags) {
    return Recording.open(write(folder.resolve("r.csv"), text), flags);
  }

  private static Arguments doubt(String cause, String head, Function<At, String> row) {
    return arguments(cause, text(head, row));
  }

  private static String text(String head, Function<At, String> row) {
    return TextForms.text(ECG, head, row);
  }
}
