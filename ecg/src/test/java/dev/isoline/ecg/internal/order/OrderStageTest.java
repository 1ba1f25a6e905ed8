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
    send(0, 2, 3, 4, 5, 6, 7, 1, 8);
    assertThat(story()).isEqualTo("[ 0 ] [ 2 3 4 5 6 7 late-1 8 ]");
  }

  @Test
  void refusesOneChunkWithAWildStampAndKeepsTheRun() {
    send(0, 1);
    send(second(99).startingAt(YEAR));
    send(second(98).startingAt(-YEAR));
    send(2, 3);
    assertThat(story()).isEqualTo("[ 0 1 late-98 late-99 2 3 ]");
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
    assertThat(story()).isEqualTo("[ 0 1 2 late-3 ] late-4 [ 5 6 ]");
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
        words.add("" + samples.chunk().counts()[0][0] / 250);
      } else if (message instanceof Message.TooLate late) {
        words.add("late-" + late.chunk().counts()[0][0] / 250);
      } else if (message instanceof Message.ClockStep step) {
        words.add("step-" + step.micros() / 1000);
      }
    }
    return String.join(" ", words);
  }
}
