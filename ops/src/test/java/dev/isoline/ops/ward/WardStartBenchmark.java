package dev.isoline.ops.ward;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ops.TestCluster;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.TrendBlock;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.WardService;
import dev.isoline.ward.internal.state.WardState;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.config.ConfigResource;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

/**
 * Starts a ward on seven days of saved trends, and opens a moment of a day ago. The trends are
 * merged by the ward's own code; one bed's are copied to the others, to spare merging 20 million
 * windows. Around that moment every bed of its partition has samples and windows in Kafka.
 */
class WardStartBenchmark {

  private static final int BEDS = Integer.getInteger("beds", 500);
  private static final long WINDOW = 15_000;
  private static final long DAY = Duration.ofDays(1).toMillis();

  @Test
  void startsAndLooksBack() throws Exception {
    Cluster cluster = TestCluster.fresh(Map.of(Cluster.PARTITIONS.key(), "12", "ward.port", "0"));
    Window window = aWindow();
    long now = System.currentTimeMillis() / WINDOW * WINDOW;
    long saved = now - Duration.ofMinutes(10).toMillis();
    long then = now - DAY;
    stampAsSent(cluster);
    Map<String, Long> readTo = new HashMap<>();
    try (var producer = cluster.producer(Map.of("linger.ms", 50, "batch.size", 500_000));
        var publisher = new Publisher(cluster)) {
      var simulator = new Simulator(1).startingAt((then - 120_000) * 1000);
      for (long at = then - 119_000; at <= then + 120_000; at += 1000) {
        byte[] chunk = cluster.encode(Topic.SAMPLES, Chunks.toAvro(simulator.next(250)));
        for (int bed = 0; bed < BEDS; bed++) {
          var unused =
              producer.send(
                  new ProducerRecord<>(cluster.name(Topic.SAMPLES), null, at, "bed-" + bed, chunk));
        }
      }
      for (int bed = 0; bed < BEDS; bed++) {
        var admission =
            BedCommands.of(BedAction.ADMIT, "test").setId("stay-" + bed).setPatientId("p" + bed);
        var unused = publisher.send(Topic.BEDS, "bed-" + bed, admission.build());
      }
      for (var sent : sendWindows(cluster, producer, window, then - 360_000, then + 360_000)) {
        readTo.merge("" + sent.get().partition(), sent.get().offset() + 1, Math::max);
      }
      sendWindows(cluster, producer, window, saved + WINDOW, now);
      for (TrendBlock block : oneBedsBlocks(window, now - 7 * DAY, saved)) {
        for (int bed = 0; bed < BEDS; bed++) {
          block.setBed("bed-" + bed);
          block.setStay(stayKey(bed));
          var unused =
              producer.send(
                  new ProducerRecord<>(
                      cluster.name(Topic.TRENDS),
                      bed + "/" + block.getHour(),
                      cluster.encode(Topic.TRENDS, block)));
        }
      }
      producer.flush();
      publisher
          .send(Topic.TRENDS, "read", TrendBlock.newBuilder().setReadTo(readTo).build())
          .join();
    }

    long started = System.nanoTime();
    Duration cpuBefore = cpuTime();
    try (var ward =
        new RunningServices(Services.named(List.of("ward")), cluster, cluster.settings())) {
      URI stay =
          ward.get(WardService.class).address().resolve("/api/stays/" + stayKey(BEDS / 2) + "/");
      Awaitility.await()
          .atMost(Duration.ofMinutes(5))
          .until(() -> ward.ready() && get(stay.resolve("trend")).path("complete").asBoolean());
      double startSeconds = (System.nanoTime() - started) / 1e9;
      long cpuSeconds = cpuTime().minus(cpuBefore).toSeconds();
      JsonNode points = get(stay.resolve("trend?hours=168")).get("points");
      started = System.nanoTime();
      JsonNode moment = get(stay.resolve("moment?at=" + then));
      double momentSeconds = (System.nanoTime() - started) / 1e9;
      System.gc();
      long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();

      assertThat(points.findValues("windows").stream().mapToInt(JsonNode::asInt).sum())
          .isGreaterThan(40_000);
      assertThat(moment.at("/runs/0/microvolts/0")).hasSize(3750);
      System.out.printf(
          "%d beds, 7 days: complete after %.1f s (%d s of CPU with the broker); a moment of a day ago in %.2f s; heap with the broker's %d MB%n",
          BEDS, startSeconds, cpuSeconds, momentSeconds, heap >> 20);
    }
  }

  private static List<Future<RecordMetadata>> sendWindows(
      Cluster cluster, Producer<String, byte[]> producer, Window window, long from, long to) {
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (long end = from; end <= to; end += WINDOW) {
      IntervalEvent event = Events.toAvro("", window);
      for (int bed = 0; bed < BEDS; bed++) {
        byte[] value = cluster.encode(Topic.INTERVALS, placed(event, bed, end));
        sent.add(
            producer.send(
                new ProducerRecord<>(
                    cluster.name(Topic.INTERVALS), null, end, "bed-" + bed, value)));
      }
    }
    return sent;
  }

  private static List<TrendBlock> oneBedsBlocks(Window window, long from, long to) {
    var state = new WardState(InstantSource.system(), bed -> {});
    state.commandsRead();
    IntervalEvent event = Events.toAvro("", window);
    // The offsets end below those of the windows that are still to be read.
    for (long end = from; end <= to; end += WINDOW) {
      state.acceptHistory(
          new Received<>("bed-0", placed(event, 0, end), 0, (end - to) / WINDOW, end));
    }
    return state.takeUnsaved().blocks().stream().map(Supplier::get).toList();
  }

  private static IntervalEvent placed(IntervalEvent event, int bed, long endMillis) {
    event.setBed("bed-" + bed);
    event.setStayId("stay-" + bed);
    event.setStartMicros((endMillis - WINDOW) * 1000);
    event.setEndMicros(endMillis * 1000);
    return event;
  }

  /** A measured window with its averaged beat and its baseline, as large as a ward's are. */
  private static Window aWindow() {
    List<Event> events = new ArrayList<>();
    new Simulator(1)
        .nextSeconds(360)
        .forEach(new Monitor(ParameterSet.defaults(), events::add)::accept);
    return events.stream()
        .filter(Window.class::isInstance)
        .map(Window.class::cast)
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  /** Lets the benchmark write samples that arrived a day ago. */
  private static void stampAsSent(Cluster cluster) throws Exception {
    try (Admin admin = cluster.admin()) {
      var topic = new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(Topic.SAMPLES));
      var change =
          new AlterConfigOp(
              new ConfigEntry("message.timestamp.type", "CreateTime"), AlterConfigOp.OpType.SET);
      admin.incrementalAlterConfigs(Map.of(topic, List.of(change))).all().get();
    }
    Thread.sleep(1000);
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static String stayKey(int bed) {
    return UUID.nameUUIDFromBytes(("stay-" + bed).getBytes(UTF_8)).toString();
  }

  private static JsonNode get(URI address) throws IOException {
    var connection = (HttpURLConnection) address.toURL().openConnection();
    boolean found = connection.getResponseCode() == 200;
    try (InputStream in = found ? connection.getInputStream() : connection.getErrorStream()) {
      return new ObjectMapper().readTree(in);
    }
  }
}
