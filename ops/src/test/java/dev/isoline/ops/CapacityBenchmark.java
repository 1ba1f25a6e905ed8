package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.isoline.ecg.Chunk;
import dev.isoline.ops.internal.JavaProcess;
import dev.isoline.ops.internal.Ports;
import dev.isoline.producers.replay.Progress;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.topology.TopologyService;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Fills the gateway, the topology and the ward, each a process with the documented heap, with beds
 * of twelve leads at 1 kHz that all backfill at once. It prints the heap that each has in use.
 */
class CapacityBenchmark {

  private static final List<String> JVM = List.of("-Xmx1g", "-XX:+ExitOnOutOfMemoryError");
  private static final List<String> LEADS =
      List.of("I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6");
  private static final int SECONDS = Integer.getInteger("seconds", 25);

  private final Map<String, Program> services = new LinkedHashMap<>();

  @Test
  void eachServiceHoldsTheStatedBedsAndTheNextIsRefusedByName(@TempDir Path state) {
    int gatewayPort = Ports.free();
    int wardPort = Ports.free();
    Cluster cluster =
        TestCluster.fresh(
            Map.of(
                "topology.state.dir", state.toString(),
                "ward.port", "" + wardPort,
                "gateway.port", "" + gatewayPort));
    int beds = (int) (SignalBudget.bytes(cluster.settings()) / SignalBudget.cost(12, 1000));
    try (var sender = new SampleSender(cluster);
        var progress = new Progress(cluster, TopologyService.groupId(cluster))) {
      List.of("topology", "ward", "gateway").forEach(name -> start(name, cluster));
      services.values().forEach(service -> service.awaitOutput("Ready"));

      // One second, a gap, and then live signal with the gap's backfill beside it.
      var patient = new Simulator(1, 1000, LEADS).ectopicChance(0.1);
      List<Chunk> turns = new ArrayList<>(List.of(patient.next(1000)));
      List<Chunk> signal = IntStream.range(0, 40).mapToObj(i -> patient.next(5000)).toList();
      for (int i = 0; i < SECONDS / 5; i++) {
        turns.addAll(
            i == 0 ? List.of(signal.get(20)) : List.of(signal.get(20 + i), signal.get(i - 1)));
      }
      for (Chunk chunk : turns) {
        var packed = Chunks.toAvro(chunk, "monitor", false);
        IntStream.range(0, beds).forEach(bed -> sender.send("bed-" + bed, packed));
      }
      sender.flush();
      sender.send("next", Chunks.toAvro(turns.get(0)));
      sender.flush();
      progress.awaitProcessed(
          pause -> {
            LockSupport.parkNanos(pause.toNanos());
            return !services.get("topology").isAlive();
          });
      printHeap("topology");
      assertThat(services.get("topology").output()).contains("no room for bed next");
      assertThat(
              Http.get("http://" + Ports.LOOPBACK + ":" + wardPort + "/api/beds/bed-" + (beds - 1))
                  .status())
          .isEqualTo(200);
      printHeap("ward");

      IntStream.range(0, beds).parallel().forEach(bed -> post(gatewayPort, "bed-" + bed));
      await()
          .atMost(Program.PATIENCE)
          .pollInterval(Duration.ofMillis(1))
          .untilAsserted(
              () -> {
                assertThat(
                        IntStream.range(0, beds)
                            .parallel()
                            .map(bed -> post(gatewayPort, "bed-" + bed).status()))
                    .containsOnly(200);
                Http next = post(gatewayPort, "another");
                assertThat(next.status()).isEqualTo(507);
                assertThat(next.body()).contains("no room for bed another");
              });
      printHeap("gateway");
      System.out.printf("%d beds, and the next was refused%n", beds);
    } finally {
      services.values().forEach(Program::close);
    }
  }

  private void start(String name, Cluster cluster) {
    List<String> arguments = new ArrayList<>(List.of("run", name));
    arguments.addAll(TestCluster.flags(cluster.settings()));
    services.put(name, new Program(JavaProcess.of(JVM, Isoline.class, arguments)));
  }

  private void printHeap(String name) {
    Program service = services.get(name);
    assertThat(service.isAlive()).as(service.output()).isTrue();
    double bytes =
        Http.get(service.awaitOutput("health and metrics at (\\S+)") + "/metrics")
            .body()
            .lines()
            .filter(line -> line.startsWith("jvm_memory_used_bytes") && line.contains("\"heap\""))
            .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
            .sum();
    System.out.printf("%s: %.0f MB of heap in use, garbage included%n", name, bytes / (1 << 20));
  }

  private static Http post(int port, String bed) {
    String leads =
        LEADS.stream()
            .map(lead -> "{\"name\":\"" + lead + "\",\"samples\":[1,2]}")
            .collect(Collectors.joining(","));
    String body =
        """
        {"bed":"%s","start":"2026-03-01T08:00:00Z","rateHz":1000,"unit":"uV","leads":[%s]}"""
            .formatted(bed, leads);
    return Http.send(
        HttpRequest.newBuilder(URI.create("http://" + Ports.LOOPBACK + ":" + port + "/v1/samples"))
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }
}
