package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Message;
import dev.isoline.records.Recording;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real patient with a long QT, sent the ways that real feeds send. */
class ImperfectFeedsTest {

  private static final long SECOND = 1_000_000;
  private static final int SECONDS = 885;

  private static Chunk record;
  private static Bed clean;

  private final Bed bed = new Bed(new Simulator(0));

  @BeforeAll
  static void measureTheCleanRecord() {
    assumeTrue(ReferenceData.find("qtdb").isPresent(), "needs the recordings of qtdb");
    Signal signal =
        Signal.of(Recording.open(ReferenceData.find("qtdb").orElseThrow().resolve("sel33")));
    double[][] leads =
        Arrays.stream(signal.microvolts())
            .map(lead -> Arrays.copyOf(lead, 250 * SECONDS))
            .toArray(double[][]::new);
    record = Chunk.ofMicrovolts(0, 250, signal.leads(), leads);
    clean = new Bed(new Simulator(0));
    clean.feed(record);
    clean.end();
    assertThat(clean.alerts()).contains("QTC_HIGH RAISED");
  }

  @Test
  void measuresPacketsWithJitteredStamps() {
    var random = new Random(1);
    sendPackets(p -> List.of(p.startingAt(p.startMicros() + random.nextInt(200_001) - 100_000)));
    assertLikeTheCleanRecord();
  }

  @Test
  void measuresPacketsStampedToTheSecond() {
    sendPackets(packet -> List.of(packet.startingAt(packet.startMicros() / SECOND * SECOND)));
    assertLikeTheCleanRecord();
  }

  @Test
  void measuresOneMessageForEachLead() {
    sendPackets(packet -> List.of(lead(packet, 0), lead(packet, 1)));
    assertLikeTheCleanRecord();
  }

  @ParameterizedTest(name = "{0} s of backfill for {1} s of live signal, silence noticed: {2}")
  @CsvSource({"20, 1, true", "600, 1, true", "1, 1, true", "1, 2, true", "4, 1, false"})
  void putsLiveSignalFirstAndBackfillInTheTrend(int burst, int pause, boolean silence) {
    var live = new Simulator(3, 250, record.leads()).startingAt(630 * SECOND);
    bed.send(new Message.SetLimits(new Limits(QtcFormula.BAZETT, 500, 60, 200, 300, 600, 4, 15)));
    IntStream.range(0, 30).forEach(second -> bed.feed(second(second)));
    if (silence) {
      bed.send(new Message.Silence(15_000));
    }
    int filled = 30;
    for (int second = 0; second < 60 || filled < 630; second++) {
      Chunk now = live.next(250);
      if (second >= 20 && second < 30) {
        var random = new Random(second);
        Arrays.setAll(now.counts(), lead -> random.ints(250, -1, 2).toArray());
        now = new Chunk(now.startMicros(), 250, now.leads(), new double[] {10, 10}, now.counts());
      }
      bed.feed(now);
      for (int i = 0; i < burst && second % pause == 0 && filled < 630; i++) {
        bed.feed(second(filled++));
      }
      if (second % 100 == 7) {
        bed.chain.restore(bed.chain.save());
      }
    }
    bed.end();

    assertThat(bed.alerts())
        .as("the live asystole alerts, and the long QT of the backfill does not")
        .containsExactly(
            "NO_DATA RAISED", "NO_DATA CLEARED", "NO_BEATS RAISED", "NO_BEATS CLEARED");
    assertThat(outputs(Message.Refused.class)).isEmpty();
    assertThat(bed.windows()).extracting(Window::startMicros).isSorted();
    List<Window> backfilled =
        outputs(Message.Backfilled.class).stream().map(Message.Backfilled::window).toList();
    assertThat(backfilled).allMatch(window -> window.limits().formula() == QtcFormula.BAZETT);
    assertThat(backfilled.stream().filter(window -> window.status() == Window.Status.OK))
        .hasSizeGreaterThanOrEqualTo(36);
    if (silence) {
      assertThat(shareLikeTheCleanRecord(backfilled, 30, 630)).isGreaterThanOrEqualTo(0.95);
    }
  }

  @ParameterizedTest(name = "clocks {0} ms apart, named: {1}")
  @CsvSource({
    "0, true",
    "30000, true",
    "30000, false",
    "-30000, false",
    "400, false",
    "-3300, false"
  })
  void neverMixesInASecondDevice(long offsetMillis, boolean named) {
    var other = new Simulator(4, 250, record.leads()).startingAt(20 * SECOND + offsetMillis * 1000);
    for (int second = 0; second < SECONDS; second++) {
      bed.send(new Message.Samples(second(second), named ? "wall" : "", false));
      if (second >= 20 && second < 120) {
        bed.send(new Message.Samples(other.next(250), named ? "pack" : "", false));
      }
    }
    bed.end();

    assertThat(bed.windows())
        .extracting(Window::qtMillis)
        .isEqualTo(clean.windows().stream().map(Window::qtMillis).toList());
    List<String> expected =
        new ArrayList<>(List.of("SECOND_DEVICE RAISED", "SECOND_DEVICE CLEARED"));
    expected.addAll(clean.alerts());
    assertThat(bed.alerts()).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(outputs(Message.Refused.class))
        .hasSize(100)
        .allMatch(refused -> refused.device().equals(named ? "pack" : ""));
    assertThat(outputs(Message.Backfilled.class)).isEmpty();
  }

  @Test
  void measuresNeitherOfTwoUnnamedDevicesWithOneClock() {
    var other = new Simulator(4, 250, record.leads()).startingAt(30 * SECOND);
    for (int second = 0; second < 200; second++) {
      bed.feed(second(second));
      if (second >= 30 && second < 120) {
        bed.feed(other.next(250));
      }
    }
    bed.end();

    assertThat(bed.alerts()).startsWith("SECOND_DEVICE RAISED").contains("SECOND_DEVICE CLEARED");
    assertThat(bed.windows())
        .extracting(window -> window.endMicros() / SECOND)
        .noneMatch(second -> second > 31 && second < 120);
    assertThat(bed.lastWindow().endMicros()).isEqualTo(200 * SECOND);
  }

  private void sendPackets(Function<Chunk, List<Chunk>> spoil) {
    for (int from = 0; from < record.length(); from += 64) {
      spoil.apply(record.slice(from, Math.min(record.length(), from + 64))).forEach(bed::feed);
    }
    bed.end();
  }

  private void assertLikeTheCleanRecord() {
    assertThat(shareLikeTheCleanRecord(bed.windows(), 0, SECONDS)).isEqualTo(1);
    assertThat(bed.alerts()).isEqualTo(clean.alerts());
    long lateMicros =
        bed.events(Alert.class).get(0).timeMicros() - clean.events(Alert.class).get(0).timeMicros();
    assertThat(Math.abs(lateMicros)).isLessThan(SECOND);
  }

  /** Of the clean record's windows with a QT in this span, the share that have it within 10 ms. */
  private static double shareLikeTheCleanRecord(
      List<Window> windows, int fromSecond, int toSecond) {
    return clean.windows().stream()
        .filter(w -> w.status() == Window.Status.OK)
        .filter(w -> w.startMicros() >= fromSecond * SECOND && w.endMicros() <= toSecond * SECOND)
        .mapToInt(
            expected ->
                windows.stream()
                        .anyMatch(
                            window ->
                                Math.abs(window.startMicros() - expected.startMicros()) < SECOND
                                    && Math.abs(window.qtMillis() - expected.qtMillis()) <= 10)
                    ? 1
                    : 0)
        .average()
        .orElseThrow();
  }

  private <T> List<T> outputs(Class<T> type) {
    return bed.outputs.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private static Chunk second(int second) {
    return record.slice(250 * second, 250 * (second + 1));
  }

  private static Chunk lead(Chunk chunk, int lead) {
    return new Chunk(
        chunk.startMicros(),
        chunk.rateHz(),
        List.of(chunk.leads().get(lead)),
        new double[] {chunk.microvoltsPerCount()[lead]},
        new int[][] {chunk.counts()[lead]});
  }
}
