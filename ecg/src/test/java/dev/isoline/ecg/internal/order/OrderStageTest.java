package dev.isoline.ecg.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OrderStageTest {

  private static final long SECOND = 1_000_000;
  private static final long YEAR = 365 * 86_400 * SECOND;

  private final OrderStage stage = new OrderStage();
  private final List<Message> out = new ArrayList<>();

  @Test
  void dropsDuplicatesInSilence() {
    send(0, 1, 1, 2, 0, 1, 3);
    assertThat(story()).isEqualTo("[ 0 1 2 3 ]");
  }

  @Test
  void putsSlightlyLateChunksInOrder() {
    send(0, 2, 3, 1, 5, 4);
    assertThat(story()).isEqualTo("[ 0 1 2 3 4 5 ]");
  }

  @Test
  void startsANewRunAfterAGapAndReportsWhatComesTooLate() {
    send(0, 3, 4, 5, 6, 7, 8, 1, 9);
    assertThat(story()).isEqualTo("[ 0 ] [ 3 4 5 6 7 8 9 late-1 ]");
  }

  @Test
  void keepsTheRunOverOneLostSecond() {
    send(0, 2, 3, 4, 5, 6, 7, 8);
    assertThat(story()).isEqualTo("[ 0 hole 2 3 4 5 6 7 8 ]");
  }

  @Test
  void countsOverOneBadStamp() {
    send(0, 1);
    send(second(2).startingAt(2_400_000));
    send(3, 4, 5, 6, 7, 8);
    assertThat(story()).isEqualTo("[ 0 1 2 3 4 5 6 7 8 ]");
  }

  @Test
  void setsBackfillApartAndTakesItOnce() {
    send(0, 1, 14, 15, 16, 17, 18, 19, 2, 3, 20, 4);
    send(ramp(510, 760));
    assertThat(story()).isEqualTo("[ 0 1 ] [ 14 15 16 17 18 19 fill-2 fill-3 20 fill-4 late-2 ]");
  }

  @Test
  void goesOverToLiveSignalAtOnceWhenADeviceResumesWithOldSignal() {
    send(0, 1);
    stage.accept(new Message.Silence(15_000), ParameterSet.defaults(), out::add);
    send(2, 600, 3, 601, 4, 602);
    assertThat(story()).isEqualTo("[ 0 1 ] [ 2 3 ] [ 600 601 fill-4 602 ]");
  }

  @Test
  void refusesABurstOfSignalFromBeforeTheBedBegan() {
    send(600, 601, 0, 1, 2, 3, 4, 5, 6, 602);
    assertThat(story())
        .isEqualTo("[ 600 601 late-0 late-1 late-2 late-3 late-4 late-5 late-6 602 ]");
  }

  @Test
  void changesMonitorsWithoutLosingAChunk() {
    sendFrom("old", false, 0, 1);
    sendFrom("new", false, 50, 51, 52, 53, 54, 55, 56);
    assertThat(story()).isEqualTo("[ 0 1 ] [ 50 51 52 53 54 55 56 ]");
  }

  @Test
  void prefersTheAssignedDevice() {
    sendFrom("wall", false, 0, 1);
    for (int i = 0; i < 7; i++) {
      sendFrom("pack", true, 50 + i);
      sendFrom("wall", false, 2 + i);
    }
    assertThat(story())
        .startsWith("[ 0 1 ] [ 50 51 52 53 54 55 other-2 two")
        .doesNotContain("late");
  }

  @Test
  void startsOverWhenToldThatNothingIsMeasured() {
    send(600, 601, 0, 1, 2, 3, 4, 5);
    stage.accept(new Message.Stalled(60_000), ParameterSet.defaults(), out::add);
    send(6, 7);
    assertThat(story()).endsWith("late-5 ] [ 6 7 ]");
  }

  @Test
  void refusesOneChunkWithAWildStampAndKeepsTheRun() {
    send(0, 1);
    send(second(99).startingAt(YEAR));
    send(second(98).startingAt(-YEAR));
    send(2, 3);
    assertThat(story()).isEqualTo("[ 0 1 2 3 late-98 late-99 ]");
  }

  @Test
  void followsAClockThatIsSetBackAYear() {
    send(0, 1);
    IntStream.range(2, 9).forEach(i -> send(second(i).startingAt(i * SECOND - YEAR)));
    assertThat(story()).isEqualTo("[ 0 1 ] [ 2 3 4 5 6 7 8 ]");
  }

  @Test
  void doesNotSpliceTheSignalWhenTheClockIsSetBackTwoSeconds() {
    send(0, 1, 2);
    IntStream.range(3, 7).forEach(i -> send(second(i).startingAt((i - 2) * SECOND)));
    assertThat(story()).isEqualTo("[ 0 1 2 ] [ 3 4 5 6 ]");
  }

  @Test
  void takesOnlyTheNewPartOfAnOverlappingChunk() {
    send(ramp(0, 250));
    send(ramp(150, 500));
    assertThat(story()).isEqualTo("[ 0 1 ]");
    assertThat(((Message.Samples) out.get(2)).chunk().length()).isEqualTo(250);
  }

  @Test
  void countsSamplesThroughJitterAndStepsTheClockAfterDrift() {
    IntStream.range(0, 8).forEach(i -> send(second(i).startingAt(i * (SECOND + 60_000))));
    assertThat(story()).isEqualTo("[ 0 1 2 3 step-240 4 5 6 7 ]");
  }

  @Test
  void startsANewRunWhenTheLeadsChange() {
    send(0);
    Chunk next = second(1);
    send(
        new Chunk(
            next.startMicros(), 250, List.of("V5"), next.microvoltsPerCount(), next.counts()));
    assertThat(story()).isEqualTo("[ 0 ] [ 1 ]");
  }

  @Test
  void aShortSilenceKeepsTheRunAndALongOneEndsIt() {
    send(0);
    stage.accept(new Message.Silence(14_000), ParameterSet.defaults(), out::add);
    send(1);
    stage.accept(new Message.Silence(15_000), ParameterSet.defaults(), out::add);
    send(2);
    assertThat(story()).isEqualTo("[ 0 1 ] [ 2 ]");
  }

  private void send(int... seconds) {
    IntStream.of(seconds).forEach(i -> send(second(i)));
  }

  private void sendFrom(String device, boolean assigned, int... seconds) {
    for (int i : seconds) {
      stage.accept(
          new Message.Samples(second(i), device, assigned), ParameterSet.defaults(), out::add);
    }
  }

  private void send(Chunk chunk) {
    stage.accept(new Message.Samples(chunk), ParameterSet.defaults(), out::add);
  }

  private static Chunk second(int i) {
    return ramp(250 * i, 250 * (i + 1));
  }

  /** Each sample holds its own index. */
  private static Chunk ramp(int from, int to) {
    int[][] counts = {IntStream.range(from, to).toArray()};
    return new Chunk(from * 4000L, 250, List.of("II"), new double[] {1}, counts);
  }

  private String story() {
    stage.accept(new Message.Flush(), ParameterSet.defaults(), out::add);
    List<String> words = new ArrayList<>();
    for (Message message : out) {
      if (message instanceof Message.RunStart) {
        words.add("[");
      } else if (message instanceof Message.RunEnd) {
        words.add("]");
      } else if (message instanceof Message.Samples samples) {
        int first = samples.chunk().counts()[0][0];
        words.add(first == Chunk.MISSING ? "hole" : "" + first / 250);
      } else if (message instanceof Message.Refused refused) {
        boolean late = refused.cause() == Message.Refused.Cause.TOO_LATE;
        words.add((late ? "late-" : "other-") + refused.chunk().counts()[0][0] / 250);
      } else if (message instanceof Message.Backfill backfill) {
        words.add("fill-" + backfill.chunk().counts()[0][0] / 250);
      } else if (message instanceof Message.SecondDevice second
          && (second.present() || words.contains("two"))) {
        words.add(second.present() ? "two" : "one");
      } else if (message instanceof Message.ClockStep step) {
        words.add("step-" + step.micros() / 1000);
      }
    }
    return String.join(" ", words);
  }
}
