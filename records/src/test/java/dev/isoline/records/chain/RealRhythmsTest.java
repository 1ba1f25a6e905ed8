package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.records.Recording;
import dev.isoline.records.files.Signal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stretches of real recordings whose rhythm their annotators have named. */
class RealRhythmsTest {

  @ParameterizedTest
  @CsvSource({
    "mitdb/231,110,block",
    "mitdb/107,60,paced",
    "mitdb/202,1300,irregular",
    "mitdb/119,120,ectopy",
    "mitdb/109,30,regular",
    "mitdb/103,60,regular"
  })
  void namesTheRhythmAndGivesAQt(String record, int fromSecond, String rhythm) {
    Window window = Recordings.only(Window.class, measure(record, fromSecond, 45)).get(1);

    assertThat(window.rhythm().name()).isEqualTo(rhythm);
    assertThat(window.qtMillis()).isBetween(280.0, 560.0);
  }

  @Test
  void aPolymorphicRhythmIsAnAlertWithinThirteenSecondsAndHasItsRate() {
    List<Event> events = measure("icu/v540s", 180, 120);

    assertThat(Recordings.only(Alert.class, events))
        .singleElement()
        .matches(alert -> alert.kind() == Alert.Kind.VENTRICULAR_RHYTHM)
        .satisfies(alert -> assertThat(180 + alert.timeMicros() / 1e6).isBetween(220.0, 225.0));
    assertThat(Recordings.only(Window.class, events).subList(3, 8))
        .allMatch(window -> window.status() == Window.Status.RATE_TOO_HIGH)
        .allSatisfy(window -> assertThat(window.heartRateBpm()).isBetween(300.0, 400.0));
  }

  @ParameterizedTest
  @CsvSource({
    "mitdb/207,1500,VENTRICULAR_RHYTHM",
    "icu/a446s,210,NO_BEATS",
    // Atrial flutter over ventricles that stand still.
    "icu/f415l,180,NO_BEATS"
  })
  void tellsFlutterFromAStandstill(String record, int fromSecond, Alert.Kind kind) {
    assertThat(Recordings.only(Alert.class, measure(record, fromSecond, 90)))
        .extracting(Alert::kind)
        .containsOnly(kind);
  }

  @ParameterizedTest
  @CsvSource({"mitdb/104,540", "icu/v115l,60", "icu/v179l,180"})
  void missedBeatsNoiseAndARailedLeadAreNoAsystole(String record, int fromSecond) {
    assertThat(Recordings.only(Alert.class, measure(record, fromSecond, 75)))
        .noneMatch(alert -> alert.kind() == Alert.Kind.NO_BEATS);
  }

  @Test
  void countsPrematureAtrialBeats() {
    // The annotators mark 33.
    assertThat(
            Recordings.only(Window.class, measure("mitdb/100", 0, 1800)).stream()
                .mapToDouble(window -> window.rhythm().atrialBeats())
                .sum())
        .isBetween(29.0, 36.0);
  }

  private static List<Event> measure(String record, int fromSecond, int seconds) {
    Signal signal = Signal.of(Recording.open(Recordings.find(record)));
    int rate = (int) signal.rateHz();
    return Recordings.measure(signal.slice(fromSecond * rate, (fromSecond + seconds) * rate));
  }
}
