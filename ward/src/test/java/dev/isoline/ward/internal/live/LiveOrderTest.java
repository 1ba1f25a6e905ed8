package dev.isoline.ward.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LiveOrderTest {

  private Instant now = Instant.parse("2026-03-01T08:00:00Z");
  private final LiveOrder order = new LiveOrder(() -> now);
  private final List<Integer> drawn = new ArrayList<>();

  @Test
  void drawsTheLiveSignalAndNotTheBackfillBesideIt() {
    send("", 0, 1);
    now = now.plusSeconds(600);
    send("", 602);
    send("", IntStream.range(2, 302).toArray());
    send("", 603);

    assertThat(drawn).containsExactly(0, 1, 602, 603);
  }

  @Test
  void takesNoStrayPacketForABed() {
    var packet = Chunk.ofMicrovolts(0, 250, List.of("I", "II"), new double[2][250]);
    assertThat(order.accept("a", new Message.Samples(packet)).steady()).isFalse();
    send("", 1);
    assertThat(order.accept("a", new Message.Samples(packet.startingAt(2_000_000))).steady())
        .isTrue();
  }

  @Test
  void drawsTheDeviceThatTheTopologyMeasures() {
    send("pack", 100);
    order.measured("a", "wall");
    for (int second = 0; second < 8; second++) {
      send("wall", second);
      send("pack", 101 + second);
    }

    assertThat(drawn).containsExactly(100, 0, 1, 2, 3, 4, 5, 6, 7);
  }

  private void send(String device, int... seconds) {
    for (int second : seconds) {
      int[] counts = IntStream.range(250 * second, 250 * second + 250).toArray();
      var chunk =
          new Chunk(
              second * 1_000_000L,
              250,
              List.of("I", "II"),
              new double[] {1, 1},
              new int[][] {counts, counts});
      order
          .accept("a", new Message.Samples(chunk, device, false))
          .chunks()
          .forEach(live -> drawn.add(live.counts()[0][0] / 250));
    }
  }
}
