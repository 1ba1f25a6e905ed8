package dev.isoline.ops.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.ops.Http;
import dev.isoline.ops.Outcome;
import dev.isoline.ops.Program;
import dev.isoline.ops.TestCluster;
import dev.isoline.ops.WebhookReceiver;
import dev.isoline.ops.internal.Ports;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.topic.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;

/** One installation whose services can each be of either version, used only from outside. */
final class Site implements AutoCloseable {
  enum Version {
    RELEASED,
    TODAY
  }

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int RATE_HZ = 250;
  private static final int CHUNK_SECONDS = 5;

  final WebhookReceiver pager = new WebhookReceiver();

  private final int wardPort = Ports.free();
  private final int gatewayPort = Ports.free();
  private final int mllpPort = Ports.free();
  private final Settings settings;
  private final Map<String, Runnable> stops = new HashMap<>();
  private final Map<String, Simulator> patients = new LinkedHashMap<>();
  private final Map<String, String> identifiers = new HashMap<>();
  private final Map<String, Integer> sentSeconds = new HashMap<>();

  /** The monitors' clock. It runs fast, so it starts an hour back. */
  private long monitorMicros = (Instant.now().getEpochSecond() - 3600) * 1_000_000;

  Site(Path folder) throws IOException {
    settings =
        TestCluster.unprepared()
            .with(pager.settings("pager"))
            .with(
                Map.of(
                    "ward.port", "" + wardPort,
                    "gateway.port", "" + gatewayPort,
                    "gateway.mllp.port", "" + mllpPort,
                    "topology.state.dir", folder.toString()));
    try (Program topics = Release.isoline(settings, "topics")) {
      assertThat(topics.awaitExit().exitCode()).as(topics.output()).isZero();
    }
  }

  /** Starts these services in place of those that run, and waits until they are ready. */
  void run(Version version, String... services) {
    stop(services);
    List<Runnable> waits = new ArrayList<>();
    if (version == Version.TODAY) {
      Outcome topics = Outcome.of(settings, "topics");
      assertThat(topics.exitCode()).as(topics.err()).isZero();
    }
    for (String service : services) {
      if (version == Version.TODAY) {
        var started =
            new RunningServices(Services.named(List.of(service)), new Cluster(settings), settings);
        stops.put(service, started::close);
        waits.add(() -> until(started::ready));
      } else {
        Program started = Release.isoline(settings, "run", service);
        stops.put(
            service,
            () -> {
              try (started) {
                started.stop();
              }
            });
        waits.add(() -> started.awaitOutput("Ready"));
      }
    }
    waits.forEach(Runnable::run);
  }

  void stop(String... services) {
    for (String service : services) {
      stops.getOrDefault(service, () -> {}).run();
      stops.remove(service);
    }
  }

  /** Admits a patient by HL7. The pauses of this test must not count as lost signal. */
  void admit(String bed, double qtcMillis) {
    patients.put(
        bed,
        new Simulator(bed.hashCode(), RATE_HZ, List.of("II"))
            .qtcMillis(qtcMillis)
            .startingAt(monitorMicros));
    identifiers.put(bed, "MRN-" + bed);
    sendAdt("A01", bed);
    post("/api/beds/" + bed + "/limits", Map.of("noDataSeconds", 3600));
    until(() -> beds().get(bed).at("/limits/noDataSeconds").asInt() == 3600);
  }

  void transfer(String from, String to) {
    patients.put(to, patients.remove(from));
    identifiers.put(to, identifiers.remove(from));
    sendAdt("A02", to);
    // The ward shows a transfer at once. Signal is the patient's only from the topology's handover.
    until(
        () ->
            recordsOf(Topic.BEDS).stream()
                .anyMatch(c -> c.getAction() == BedAction.HANDOVER && from.equals(c.getFromBed())));
    until(() -> beds().get(to).at("/limits/noDataSeconds").asInt() == 3600);
  }

  void discharge(String bed) {
    patients.remove(bed);
    post("/api/beds/" + bed + "/discharge", Map.of());
    until(() -> !get("/api/alerts?state=open").findValuesAsText("bed").contains(bed));
  }

  Simulator patient(String bed) {
    return patients.get(bed);
  }

  /** Sends every patient's signal through the gateway, and waits until the ward has its results. */
  void sendMinutes(int minutes) {
    for (int second = 0; second < minutes * 60; second += CHUNK_SECONDS) {
      patients.forEach((bed, patient) -> send(bed, patient.next(CHUNK_SECONDS * RATE_HZ)));
    }
    monitorMicros += minutes * 60_000_000L;
    for (String bed : patients.keySet()) {
      String trend = "/api/stays/" + beds().get(bed).get("stay").asText() + "/trend?hours=6";
      sentSeconds.merge(trend, minutes * 60, Integer::sum);
      // The last window waits for later signal.
      int windows = sentSeconds.get(trend) / 15 - 2;
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () -> {
                JsonNode points = get(trend).get("points");
                assertThat(points.findValues("windows").stream().mapToInt(JsonNode::asInt).sum())
                    .as("windows of %s, starting at %s", bed, points.findValuesAsText("start"))
                    .isGreaterThanOrEqualTo(windows);
              });
    }
  }

  Map<String, JsonNode> beds() {
    Map<String, JsonNode> beds = new HashMap<>();
    get("/api/beds").get("items").forEach(bed -> beds.put(bed.get("id").asText(), bed));
    return beds;
  }

  List<JsonNode> alerts() {
    List<JsonNode> alerts = new ArrayList<>();
    get("/api/alerts").get("items").forEach(alerts::add);
    return alerts;
  }

  <V> List<V> recordsOf(Topic<V> topic) {
    List<V> found = new ArrayList<>();
    try (var follower = new Follower(new Cluster(settings), "test")) {
      follower.follow(topic, Start.BEGINNING, record -> found.add(record.value())).readToEnd();
    }
    return found;
  }

  JsonNode get(String route) {
    try {
      return JSON.readTree(text(route));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String text(String route) {
    Http answer = Http.get("http://127.0.0.1:" + wardPort + route);
    assertThat(answer.status()).as("%s: %s", route, answer.body()).isEqualTo(200);
    return answer.body();
  }

  void post(String route, Map<String, ?> body) {
    post(wardPort, route, body);
  }

  void until(Callable<Boolean> condition) {
    await().atMost(Program.PATIENCE).pollDelay(Duration.ZERO).until(condition);
  }

  @Override
  public void close() {
    stop("gateway", "ward", "topology");
    pager.close();
  }

  private void send(String bed, Chunk chunk) {
    post(
        gatewayPort,
        "/v1/samples",
        Map.of(
            "bed",
            bed,
            "start",
            Instant.ofEpochMilli(chunk.startMicros() / 1000).toString(),
            "rateHz",
            RATE_HZ,
            "unit",
            "uV",
            "scale",
            chunk.microvoltsPerCount()[0],
            "leads",
            List.of(Map.of("name", "II", "samples", chunk.counts()[0]))));
  }

  private static void post(int port, String route, Map<String, ?> body) {
    Http answer =
        Http.send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + route))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(JSON.valueToTree(body).toString())));
    assertThat(answer.status()).as("%s: %s", route, answer.body()).isIn(200, 204);
  }

  private void sendAdt(String event, String bed) {
    String now =
        DateTimeFormatter.ofPattern("yyyyMMddHHmmss.SSSZ")
            .withZone(ZoneOffset.UTC)
            .format(Instant.now());
    String message =
        String.join(
            "\r",
            "MSH|^~\\&|ADT|GENERAL|||%s||ADT^%s|%s|P|2.5".formatted(now, event, UUID.randomUUID()),
            "EVN|%s|%s".formatted(event, now),
            "PID|1||%s^^^^MR".formatted(identifiers.get(bed)),
            "PV1|1|I|^^" + bed);
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), mllpPort)) {
      Mllp.write(socket.getOutputStream(), message.getBytes(UTF_8));
      assertThat(new String(Mllp.read(socket.getInputStream()).orElseThrow(), UTF_8))
          .contains("MSA|AA");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    until(
        () ->
            beds().containsKey(bed)
                && beds().get(bed).at("/patient/id").asText().equals(identifiers.get(bed)));
  }
}
