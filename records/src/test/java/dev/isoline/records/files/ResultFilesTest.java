package dev.isoline.records.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.tuple;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Tracking;
import dev.isoline.ecg.Window;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultFilesTest {

  private static final double NONE = Double.NaN;
  private static final Marks MARKS = new Marks(-200, -160, -120, -40.04, 48, 280, 360.26);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(longs = {0, 1_797_865_123_456_789L})
  void writesTheSameTextFromAnyOrigin(long origin) throws IOException {
    try (ResultFiles files = new ResultFiles(folder.resolve("new"), "r", origin)) {
      files.accept(
          new Beat(
              origin + 20_050, MARKS.withoutP(), NONE, 410, Beat.Kind.NORMAL, 0.05, "auto", 3));
      files.accept(
          new Window(
              origin,
              origin + 15_000_000,
              Window.Status.FLAT_T,
              61.26,
              980,
              160,
              88,
              NONE,
              NONE,
              NONE,
              4,
              NONE,
              15,
              null,
              null,
              Limits.DEFAULT,
              "auto",
              3));
      for (Alert.State state : new Alert.State[] {Alert.State.RAISED, Alert.State.ACKNOWLEDGED}) {
        files.accept(
            new Alert(
                Alert.Kind.QTC_RISE, state, origin + 9000, origin + 9000, 72, 60, false, null, 3));
      }
    }

    assertThat(Files.readAllLines(folder.resolve("new/r.beats.csv")))
        .containsExactly(
            "r_ms,p_on_ms,p_peak_ms,p_off_ms,qrs_on_ms,qrs_off_ms,t_peak_ms,t_off_ms,rr_ms,pr_ms,qrs_ms,qt_ms,qtc_ms,kind,quality,engine",
            "20.1,,,,-20,68.1,300.1,380.3,,,88,400.3,410,normal,0.05,auto");
    assertThat(Files.readAllLines(folder.resolve("new/r.trend.csv")))
        .containsExactly(
            "start_ms,end_ms,status,hr_bpm,pr_ms,qrs_ms,qt_ms,qtc_ms,pr_spread_ms,qt_spread_ms,wide_qrs_qtc_ms,rr_ms,beats,engine,rhythm,leads,leads_changed,"
                + "judged_qtc_ms,ventricular_beats,atrial_beats,couplets,runs,pauses,"
                + "alternans_ms,alternans_uv,qt_after_pause_ms",
            "0,15000,flat_t,61.3,160,88,,,4,,,980,15,auto,unknown,,false,,,,,,,,,");
    assertThat(Files.readAllLines(folder.resolve("new/r.alerts.csv")))
        .containsExactly(
            "time_ms,kind,state,value,limit,raised_ms,wide_qrs,sign",
            "9,qtc_rise,raised,72,60,9,false,");
  }

  @Test
  void writesLeadNamesAsText() throws IOException {
    var leads = new Tracking(List.of("=A1", "V5, \"low\""), true, null, null);
    try (ResultFiles files = new ResultFiles(folder, "r", 0)) {
      files.accept(Window.builder(0, 1000, Window.Status.OK).tracking(leads).build());
    }

    assertThat(Files.readAllLines(folder.resolve("r.trend.csv")).get(1))
        .contains(",unknown,\"'=A1+V5, \"\"low\"\"\",true,");
  }

  @Test
  void leavesAnEarlierResultAloneWhenDiscarded() {
    Path earlier = Fixtures.write(folder.resolve("r.beats.csv"), "earlier");

    try (ResultFiles files = new ResultFiles(folder, "r", 0)) {
      files.accept(beat(1000));
      files.discard();
    }

    assertThat(folder.toFile().list()).containsExactly("r.beats.csv");
    assertThat(earlier).hasContent("earlier");
  }

  @Test
  void writesAnnotationsInOrderOfTimeAcrossLongPauses() {
    try (AnnotationFile file = new AnnotationFile(folder, "r", 500)) {
      file.accept(beat(100));
      file.accept(beat(600));
      file.accept(beat(5_000_000_000L));
    }

    assertThat(Annotations.read(folder.resolve("r"), "iso"))
        .hasSize(21)
        .extracting(Annotation::sample, Annotation::symbol)
        .startsWith(
            tuple(30L, "("),
            tuple(50L, "N"),
            tuple(74L, ")"),
            tuple(190L, "t"),
            tuple(200L, "("),
            tuple(220L, "p"),
            tuple(230L, ")"))
        .contains(tuple(2_500_000_000L, "N"));
  }

  @Test
  void readsTheReferenceBeatsAndRhythms() {
    var marks = Annotations.read(Fixtures.database("mitdb").resolve("100.hea"), "atr");

    assertThat(marks.get(0)).isEqualTo(new Annotation(18, "+", "(N"));
    assertThat(marks).filteredOn(Annotation::isBeat).hasSize(2273);
  }

  @Test
  void refusesAnnotationsThatAreCutShort() {
    Fixtures.write(folder.resolve("r.atr"), new byte[] {0, (byte) 0xEC, 1});

    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> Annotations.read(folder.resolve("r"), "atr"))
        .withMessageContaining("r.atr: is truncated");
  }

  private static Beat beat(long rMillis) {
    return new Beat(rMillis * 1000, MARKS, NONE, NONE, Beat.Kind.NORMAL, 1, "auto", 0);
  }
}
