package dev.isoline.ward.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.ward.internal.state.Topics;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LiveSignalsTest {
  private final Topics topics = new Topics();
  private final LiveSignals signals = topics.signals;

  @Test
  void givesEachSampleOnceWhateverIsRepeatedOrLate() {
    send(0, 1, 3);
    LiveSignals.Strip first = signals.strip("a", 0);
    send(3, 2, 1, 4);
    LiveSignals.Strip second = signals.strip("a", Long.parseLong(first.cursor()));

    assertThat(first.runs()).extracting(SignalRun::startMillis).containsExactly(0.0, 3000.0);
    assertThat(second.runs()).extracting(SignalRun::startMillis).containsExactly(2000.0, 4000.0);
    assertThat(second.stretch()).isEqualTo(first.stretch());
    assertThat(signals.strip("a", 0).runs().get(0).microvolts()[0]).hasSize(5 * 250);
  }

  @Test
  void keepsTwoMinutesOfABedSentFlatOutAndTracesItsLastSeconds() {
    for (int second = 0; second < 1000; second++) {
      send(second);
    }

    assertThat(signals.strip("a", 0).runs())
        .extracting(SignalRun::startMillis)
        .containsExactly(879e3);
    assertThat(trace()).extracting(SignalRun::startMillis).containsExactly(995e3);
  }

  @Test
  void keepsThePeaksOfAThinnedTrace() {
    send(0);

    SignalRun run = trace().get(0);
    assertThat(run.rateHz()).isBetween(80.0, 90.0);
    assertThat(Arrays.stream(run.microvolts()[0]).max()).hasValue(1000);
  }

  @Test
  void tracesTheFirstLeadThatIsOn() {
    double[] off = new double[500];
    Arrays.fill(off, Double.NaN);
    signals.accept("a", Chunk.ofMicrovolts(0, 500, List.of("II", "V5"), off, spike()));

    assertThat(trace().get(0).leads()).containsExactly("V5");
  }

  @Test
  void showsNoOldSignalAsALiveTrace() {
    send(0);
    topics.pass(Duration.ofSeconds(6));

    assertThat(signals.traces(Map.of("a", 0L)).traces()).isEmpty();
    assertThat(signals.strip("a", 0).receivedAt()).isEqualTo(topics.now() - 6000);
  }

  @Test
  void startsAfreshAfterAJumpOfTheClockAndForAnotherPatient() {
    send(5000);
    String before = signals.strip("a", 0).stretch();
    send(0);
    assertThat(signals.strip("a", 0).stretch()).isNotEqualTo(before);
    assertThat(signals.strip("a", 0).runs())
        .extracting(SignalRun::startMillis)
        .containsExactly(0.0);

    topics.send("a", Topics.command(BedAction.DISCHARGE).build());
    assertThat(signals.strip("a", 0).runs()).isEmpty();
  }

  @Test
  void shortensEveryStripAsMoreBedsShareTheMemory() {
    var small = new LiveSignals(topics.clock, 110_000);
    for (int bed = 0; bed < 5; bed++) {
      for (int second = 0; second < 60; second++) {
        small.accept(
            "b" + bed, Chunk.ofMicrovolts(second * 1_000_000L, 500, List.of("II"), spike()));
      }
    }
    assertThat(small.strip("b0", 0).runs())
        .extracting(SignalRun::startMillis)
        .containsExactly(50e3);
  }

  private List<SignalRun> trace() {
    return signals.traces(Map.of("a", 0L)).traces().get(0).runs();
  }

  private void send(int... seconds) {
    for (int second : seconds) {
      signals.accept("a", Chunk.ofMicrovolts(second * 1_000_000L, 500, List.of("II"), spike()));
    }
  }

  private static double[] spike() {
    double[] microvolts = new double[500];
    microvolts[253] = 1000;
    return microvolts;
  }
}
