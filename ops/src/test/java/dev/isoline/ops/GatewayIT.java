package dev.isoline.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.access.Tls;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.producers.gateway.GatewayService;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.EOFException;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.net.SocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GatewayIT {
  private static final List<Chunk> ECG = new Simulator(1, 250, List.of("II")).nextSeconds(20);
  private static final String ADMIT =
      "MSH|^~\\&|HIS||||20260301||ADT^A01|1|P|2.3\rPID|||MRN4711||Roe^Jane||19610203\rPV1||I|ICU^3\r";

  @TempDir Path folder;
  private final Cluster cluster =
      TestCluster.fresh(
          Map.of("gateway.port", "0", "gateway.mllp.port", "0", "gateway.timeout", "2m"));
  private GatewayService gateway;

  @AfterEach
  void stop() {
    if (gateway != null) {
      gateway.close();
    }
  }

  @Test
  void givesTheSameBeatsByJsonAndByFhirThoughEveryChunkIsSentTwice() throws Exception {
    start(Map.of());
    for (Chunk chunk : ECG) {
      for (int attempt = 0; attempt < 2; attempt++) {
        assertThat(post("v1/samples", json(chunk)).status()).isEqualTo(200);
        assertThat(post("fhir/Observation?bed=fhir", fhir(chunk)).status()).isEqualTo(200);
      }
    }
    for (String bed : List.of("json", "fhir")) {
      assertThat(chunks(bed)).hasSameSizeAs(ECG);
      assertThat(beats(chunks(bed))).isEqualTo(beats(ECG)).hasSizeGreaterThan(15);
    }
  }

  @Test
  void takesTheDocumentedCurlExampleWithADeviceTokenOnly() throws Exception {
    String file = folder.resolve("access").toString();
    String token =
        Outcome.of("access", "add-token", "monitor", "--role=device", "--file=" + file).out();
    start(Map.of("access.file", file));
    String address = gateway.address().toString().replaceFirst("/$", "");
    var curl =
        IntegrationExamples.named(
            "send.sh", Map.of("GATEWAY", address, "TOKEN", token.strip()), folder);

    assertThat(Program.run(curl).out()).contains("\"next\"");
    assertThat(chunks("icu-3")).hasSize(1);

    assertThat(Outcome.of("access", "remove", "monitor", "--file=" + file).exitCode()).isZero();
    assertThat(Program.run(curl).exitCode()).isNotZero();
    await().atMost(Program.PATIENCE).until(() -> !read(Topic.AUDIT).isEmpty());
    assertThat(read(Topic.AUDIT).get(0).value().getAction()).isEqualTo("access.sign_in_failed");
  }

  @Test
  void runsTheDocumentedProducerAndConsumer() throws Exception {
    Settings settings = cluster.settings();
    var environment =
        Map.of(
            "BROKERS", settings.text(Cluster.BOOTSTRAP),
            "REGISTRY", settings.text(Cluster.REGISTRY),
            "PREFIX", settings.text(Cluster.PREFIX));
    Path samples =
        Files.write(
            folder.resolve("samples"),
            ECG.stream()
                .flatMap(
                    c ->
                        Arrays.stream(c.counts()[0])
                            .mapToObj(n -> "" + n * c.microvoltsPerCount()[0]))
                .toList());
    var producer = IntegrationExamples.named("produce.py", environment, folder);
    Outcome produced = Program.run(producer.redirectInput(samples.toFile()));
    assertThat(produced.exitCode()).as(produced.err()).isZero();
    assertThat(beats(chunks("icu-3"))).hasSameSizeAs(beats(ECG));

    Window window = of(Window.class, chunks("icu-3")).get(0);
    try (var publisher = new Publisher(cluster);
        var consumer = new Program(IntegrationExamples.named("consume.py", environment, folder))) {
      publisher.send(Topic.INTERVALS, "icu-3", Events.toAvro("icu-3", window)).join();
      assertThat(Double.parseDouble(consumer.awaitOutput("icu-3 OK (\\S+)\n")))
          .isEqualTo(window.qtcMillis());
    }
  }

  @Test
  void admitsOnceOverARestart() throws Exception {
    for (int life = 0; life < 2; life++) {
      start(Map.of());
      assertThat(admit(SocketFactory.getDefault())).isEqualTo("AA");
      gateway.close();
    }
    assertThat(read(Topic.BEDS)).extracting(Received::key).containsExactly("ICU-3");
  }

  @Test
  void speaksTlsAndTakesMllpOnlyWithAClientCertificate() throws Exception {
    String keys = KeyFile.make(folder);
    start(
        KeyFile.settings(
            keys,
            "gateway.tls.keystore",
            "gateway.mllp.tls.keystore",
            "gateway.mllp.tls.truststore"));
    var tls = new Tls("client");
    var trusting = tls.context(Settings.of(KeyFile.settings(keys, "client.tls.truststore")));
    var certified =
        tls.context(
            Settings.of(KeyFile.settings(keys, "client.tls.truststore", "client.tls.keystore")));

    var request = request("v1/samples", json(ECG.get(0))).build();
    var answer =
        HttpClient.newBuilder().sslContext(trusting).build().send(request, BodyHandlers.ofString());
    assertThat(request.uri().getScheme()).isEqualTo("https");
    assertThat(answer.statusCode()).isEqualTo(200);
    assertThat(answer.headers().firstValue("Strict-Transport-Security")).isPresent();

    assertThatIOException().isThrownBy(() -> admit(trusting.getSocketFactory()));
    assertThat(read(Topic.BEDS)).isEmpty();
    assertThat(admit(certified.getSocketFactory())).isEqualTo("AA");
    assertThat(read(Topic.BEDS).get(0).value().getActor()).isEqualTo("mllp CN=test");
  }

  private void start(Map<String, String> more) {
    gateway = new GatewayService(cluster, cluster.settings().with(more), new SimpleMeterRegistry());
    gateway.start();
    await().atMost(Program.PATIENCE).until(gateway::ready);
  }

  private String admit(SocketFactory sockets) throws IOException {
    try (var socket = sockets.createSocket("127.0.0.1", gateway.mllpPort().orElseThrow())) {
      Mllp.write(socket.getOutputStream(), ADMIT.getBytes(UTF_8));
      byte[] answer = Mllp.read(socket.getInputStream()).orElseThrow(EOFException::new);
      return Hl7Message.parse(answer).get("MSA", 1);
    }
  }

  private Http post(String path, String body) {
    return Http.send(request(path, body));
  }

  private HttpRequest.Builder request(String path, String body) {
    return HttpRequest.newBuilder(gateway.address().resolve(path))
        .POST(BodyPublishers.ofString(body));
  }

  private static String json(Chunk chunk) throws IOException {
    var lead = Map.of("name", "II", "samples", chunk.counts()[0]);
    return new ObjectMapper()
        .writeValueAsString(
            Map.of(
                "bed",
                "json",
                "start",
                startOf(chunk),
                "rateHz",
                chunk.rateHz(),
                "unit",
                "uV",
                "scale",
                chunk.microvoltsPerCount()[0],
                "leads",
                List.of(lead)));
  }

  private static String fhir(Chunk chunk) {
    double factor = chunk.microvoltsPerCount()[0] / 1000;
    String data =
        Arrays.stream(chunk.counts()[0])
            .mapToObj(n -> "" + (n + 2048))
            .collect(Collectors.joining(" "));
    return """
        {"resourceType": "Observation", "effectivePeriod": {"start": "%s"},
         "valueSampledData": {"origin": {"value": %s, "code": "mV"}, "factor": %s,
           "period": 4, "dimensions": 1, "data": "%s"}}"""
        .formatted(startOf(chunk), -2048 * factor, factor, data);
  }

  private static String startOf(Chunk chunk) {
    return Instant.EPOCH.plus(chunk.startMicros(), ChronoUnit.MICROS).toString();
  }

  private List<Chunk> chunks(String bed) {
    return read(Topic.SAMPLES).stream()
        .filter(record -> record.key().equals(bed))
        .map(record -> Chunks.fromAvro(record.value()))
        .toList();
  }

  private <V> List<Received<V>> read(Topic<V> topic) {
    List<Received<V>> records = new ArrayList<>();
    new Follower(cluster, "test").follow(topic, Start.BEGINNING, records::add).readToEnd();
    return records;
  }

  private static List<Long> beats(List<Chunk> chunks) {
    return of(Beat.class, chunks).stream().map(Beat::rMicros).toList();
  }

  private static <E extends Event> List<E> of(Class<E> type, List<Chunk> chunks) {
    return Monitor.measure(ParameterSet.defaults(), chunks).stream()
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }
}
