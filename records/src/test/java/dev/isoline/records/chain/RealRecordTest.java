package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.records.Recording;
import dev.isoline.records.files.Annotations;
import dev.isoline.records.files.Signal;
import dev.isoline.records.files.StStretch;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealRecordTest {

  @ParameterizedTest
  @ValueSource(strings = {"auto", "wavelet"})
  void aStretchOf130MillisecondsRaisesOneRiseWithinSevenMinutes(String engine) {
    Path record = Recordings.find("qtdb/sel16273");
    Signal signal = Signal.of(Recording.open(record));
    Signal stretched =
        new StStretch(56, 350, 130).apply(signal, Annotations.read(record, "atr"), 420);

    assertThat(alerts(signal, engine)).isEmpty();
    assertThat(alerts(stretched, engine))
        .filteredOn(alert -> alert.kind() == Alert.Kind.QTC_RISE)
        .singleElement()
        .satisfies(alert -> assertThat(alert.timeMicros() / 1e6 - 420).isBetween(300.0, 420.0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bw", "em", "ma"})
  void recordedNoiseAloneIsNeverOk(String noise) {
    assertThat(
            Monitor.measure(
                ParameterSet.defaults(), Recording.open(Recordings.find("nstdb/" + noise))))
        .filteredOn(Window.class::isInstance)
        .hasSize(121)
        .noneMatch(event -> ((Window) event).status() == Window.Status.OK);
  }

  private static List<Alert> alerts(Signal signal, String engine) {
    ParameterSet parameters = ParameterSet.defaults().with(Map.of("engine", engine));
    return Monitor.measure(parameters, signal.chunks(250)).stream()
        .filter(Alert.class::isInstance)
        .map(Alert.class::cast)
        .toList();
  }
}
