package dev.isoline.ecg.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each sample holds its own index, so any that is lost, doubled or out of place shows. */
class ImperfectStampsTest {

  private static final long ORIGIN = 1_772_352_000_000_000L;
  private static final int SAMPLES = 250 * 120;
  private static final int SEEDS = 10;

  private OrderStage stage = new OrderStage();
  private final List<Message> out = new ArrayList<>();

  @ParameterizedTest(name = "{0} samples, jitter {1} ms, rounded {2}, clock {3}, {4} messages")
  @CsvSource({
    "64, 100, false, 1, 1",
    "64, 100, false, 1.001, 1",
    "64, 150, false, 1, 1",
    "64, 20, false, 0.98, 1",
    "10, 100, false, 1, 1",
    "25, 100, false, 1, 1",
    "125, 100, false, 1, 1",
    "250, 100, false, 1, 1",
    "1250, 100, false, 1, 1",
    "64, 0, true, 1, 1",
    "64, 0, true, 0.9998, 1",
    "64, 50, true, 1, 1",
    "50, 0, true, 1, 1",
    "125, 0, true, 1, 1",
    "256, 0, true, 1, 1",
    "64, 0, false, 1, 3",
    "250, 0, false, 1, 12",
    "64, 100, false, 1, 2",
    "64, 0, true, 1, 3"
  })
  void givesEverySampleOnceAndInOrder(
      int length, int jitterMillis, boolean rounded, double pace, int messages) {
    for (int seed = 0; seed < SEEDS; seed++) {
      stage = new OrderStage();
      out.clear();
      var random = new Random(seed);
      long origin = ORIGIN + random.nextInt(1_000_000);
      int total = SAMPLES / length * length;
      for (int from = 0; from < total; from += length) {
        for (int lead = 0; lead < messages; lead++) {
          long stamp = origin + Math.round(from * 4000 * pace);
          stamp += Math.round((2 * random.nextDouble() - 1) * jitterMillis * 1000);
          Chunk chunk = ramp(rounded ? stamp / 1_000_000 * 1_000_000 : stamp, lead, from, length);
          send(chunk);
          if (random.nextInt(20) == 0) {
            send(chunk);
            restart();
          }
        }
      }
      for (int lead = 0; lead < messages; lead++) {
        assertThat(Arrays.mismatch(samples(lead), IntStream.range(0, total).toArray()))
            .as("first wrong sample, seed %d", seed)
            .isEqualTo(-1);
      }
      assertThat(out).as("seed %d", seed).filteredOn(Message.RunStart.class::isInstance).hasSize(1);
    }
  }

  @Test
  void marksLostPacketsAsMissingUnderJitter() {
    var random = new Random(1);
    int[] expected = IntStream.range(0, 64 * 400).toArray();
    for (int packet = 0; packet < 400; packet++) {
      long stamp = ORIGIN + packet * 256_000L + random.nextInt(200_000);
      if (packet > 100 && packet % 50 == 0) {
        Arrays.fill(expected, 64 * packet, 64 * packet + 64, Chunk.MISSING);
      } else {
        send(ramp(stamp, 0, 64 * packet, 64));
      }
    }
    assertThat(Arrays.mismatch(samples(0), expected)).isEqualTo(-1);
  }

  @ParameterizedTest(name = "clocks {0} s apart, {1} samples")
  @CsvSource({"30, 64, 30000", "30, 250, 30000", "0, 64, 14000", "0, 250, 14000"})
  void takesNothingOfASecondDeviceWithNoNameAndGoesOnAfterIt(int apart, int length, int least) {
    var random = new Random(1);
    for (int from = 0; from < SAMPLES; from += length) {
      long stamp = ORIGIN + from * 4000L;
      send(ramp(stamp + random.nextInt(200_000), 0, from, length));
      if (from > 5000 && from < 17_500) {
        send(
            ramp(stamp + apart * 1_000_000L + random.nextInt(200_000), 0, -SAMPLES + from, length));
      }
    }
    assertThat(samples(0)).isSorted().hasSizeGreaterThanOrEqualTo(least);
  }

  @Test
  void keepsAFlatLineWholeUnderRoundedStamps() {
    for (int packet = 0; packet < 100; packet++) {
      long stamp = ORIGIN + packet * 256 / 1000 * 1_000_000L;
      Chunk chunk = ramp(stamp, 0, 64 * packet, 64);
      if (packet >= 20) {
        Arrays.fill(chunk.counts()[0], 0);
      }
      send(chunk);
    }
    assertThat(samples(0)).hasSize(6400).doesNotContain(Chunk.MISSING);
  }

  @Test
  void goesOnWithTheOtherLeadsWhenOneStopsComing() {
    for (int second = 0; second < 60; second++) {
      for (int lead = 0; lead < (second < 10 ? 2 : 1); lead++) {
        send(ramp(ORIGIN + second * 1_000_000L, lead, 250 * second, 250));
      }
    }
    assertThat(samples(0)).isEqualTo(IntStream.range(0, 250 * 60).toArray());
  }

  private static Chunk ramp(long stamp, int lead, int from, int length) {
    int[][] counts = {IntStream.range(from, from + length).toArray()};
    return new Chunk(stamp, 250, List.of("lead " + lead), new double[] {1}, counts);
  }

  private void send(Chunk chunk) {
    stage.accept(new Message.Samples(chunk), ParameterSet.defaults(), out::add);
  }

  private void restart() {
    var state = new StateWriter();
    stage.save(state);
    stage = new OrderStage(new StateReader(state.toBytes()));
  }

  private int[] samples(int lead) {
    stage.accept(new Message.Flush(), ParameterSet.defaults(), out::add);
    return out.stream()
        .filter(Message.Samples.class::isInstance)
        .flatMapToInt(message -> Arrays.stream(((Message.Samples) message).chunk().counts()[lead]))
        .toArray();
  }
}
