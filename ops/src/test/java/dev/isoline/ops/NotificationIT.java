package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import dev.isoline.access.Tls;
import dev.isoline.ecg.Alert;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.WardService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.Callable;
import javax.net.ssl.SSLServerSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotificationIT {
  private static final Duration OUTAGE = Duration.ofSeconds(Long.getLong("outage.seconds", 3));
  private static final String PATIENT = "MRN-4711";

  private final Cluster cluster = TestCluster.fresh(Map.of("ward.port", "0"));
  private final Publisher publisher = new Publisher(cluster);
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private WebhookReceiver pager;
  private Settings settings;

  @BeforeEach
  void start() throws Exception {
    pager = new WebhookReceiver();
    settings = cluster.settings().with(pager.settings("pager"));
  }

  @AfterEach
  void stop() {
    pager.close();
    publisher.close();
  }

  @Test
  void deliversAfterTheWardIsKilledAndTheReceiverWasDown() {
    pager.down = true;
    var admit = BedCommands.of(BedAction.ADMIT, "test").setId("stay-a").setPatientId(PATIENT);
    publisher.send(Topic.BEDS, "a", admit.build()).join();
    String tried;
    try (var killedOnClose = Program.isoline(settings, "run", "ward")) {
      killedOnClose.awaitOutput("Ready");
      tried = raise("a");
      killedOnClose.awaitOutput("Receiver pager broke off");
      assertThat(killedOnClose.output()).doesNotContain(PATIENT);
    }
    Instant back = Instant.now().plus(OUTAGE);
    String unseen = raise("b");

    try (var ward = ward()) {
      until(() -> ward.ready() && Instant.now().isAfter(back));
      pager.down = false;
      until(() -> pager.accepted.size() == 2);
    }
    assertThat(pager.all("alertId")).containsExactlyInAnyOrder(tried, unseen);
    assertThat(pager.all("messageId"))
        .contains(pager.dropped.get(0).json().get("messageId").asText());
    assertThat(pager.all("patientId")).contains(PATIENT);

    // After a rebuild the old alerts would come first, as they are the oldest.
    String fresh = raise("c");
    try (var ward = ward()) {
      until(() -> ward.ready() && pager.all("alertId").contains(fresh));
    }
    assertThat(pager.accepted).hasSize(3);
  }

  @Test
  void escalatesPastAHungAndADeadReceiverAndShowsTheFailure() throws Exception {
    try (var hung = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        var dead = new WebhookReceiver()) {
      dead.down = true;
      settings =
          settings
              .with(dead.settings("dead"))
              .with(
                  Map.of(
                      "notify.hung.url", "mllp://127.0.0.1:" + hung.getLocalPort(),
                      "notify.hung.timeout", "9m",
                      "notify.pager.escalate.after", "1s"));
      try (var ward = ward()) {
        String id = raise("a");
        until(() -> pager.all("event").contains("escalated"));
        until(
            () ->
                meters.get("isoline.notify.failing.seconds").tag("receiver", "dead").gauge().value()
                    > 0);
        assertThat(firstTick(ward)).contains("\"name\":\"dead\",\"healthy\":false,\"pending\":1");

        var acknowledge = ward.address().resolve("/api/alerts/" + id + "/acknowledge");
        Http.send(HttpRequest.newBuilder(acknowledge).POST(BodyPublishers.ofString("{}")));
        until(() -> pager.accepted.size() == 2);
        assertThat(pager.all("event")).containsExactly("escalated", "acknowledged");
      }
    }
  }

  @Test
  void signsAsTheDocumentedCheckExpects(@TempDir Path folder) throws Exception {
    try (var ward = ward()) {
      raise("a");
      until(() -> ward.ready() && !pager.accepted.isEmpty());
    }
    WebhookReceiver.Call call = pager.accepted.get(0);
    var environment =
        Map.of(
            "SECRET", WebhookReceiver.SECRET,
            "TIMESTAMP", call.headers().getFirst("Isoline-Timestamp"),
            "SIGNATURE", call.headers().getFirst("Isoline-Signature"));
    Path body = folder.resolve("body");
    var check =
        IntegrationExamples.named("verify.py", environment, folder).redirectInput(body.toFile());
    Files.writeString(body, call.body());
    assertThat(Program.run(check).exitCode()).isZero();
    Files.writeString(body, call.body().replace("523", "423"));
    assertThat(Program.run(check).exitCode()).isOne();
  }

  @Test
  void sendsHl7OverTlsOnlyToTheHostThatTheCertificateNames(@TempDir Path folder) throws Exception {
    String keys = KeyFile.make(folder);
    raise("a");
    assertThatIOException().isThrownBy(() -> firstMessage(keys, "localhost"));
    assertThat(firstMessage(keys, "127.0.0.1").get("MSH", 9, 2)).isEqualTo("R40");
  }

  private Hl7Message firstMessage(String keys, String host) throws IOException {
    var own = Settings.of(KeyFile.settings(keys, "own.tls.keystore", "own.tls.truststore"));
    var sockets = new Tls("own").context(own).getServerSocketFactory();
    try (var engine =
        (SSLServerSocket) sockets.createServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      engine.setNeedClientAuth(true);
      engine.setSoTimeout((int) Program.PATIENCE.toMillis());
      settings =
          settings.with(
              KeyFile.settings(keys, "notify.hl7.tls.keystore", "notify.hl7.tls.truststore"));
      settings =
          settings.with(Map.of("notify.hl7.url", "mllps://" + host + ":" + engine.getLocalPort()));
      WardService ward = ward();
      try (ward;
          var socket = engine.accept()) {
        return Hl7Message.parse(Mllp.read(socket.getInputStream()).orElseThrow(EOFException::new));
      }
    }
  }

  private WardService ward() {
    var ward = new WardService(cluster, settings, meters);
    ward.start();
    return ward;
  }

  private String raise(String bed) {
    long now = System.currentTimeMillis();
    var alert =
        new Alert(
            Alert.Kind.QTC_HIGH,
            Alert.State.RAISED,
            now * 1000,
            now * 1000,
            523,
            500,
            false,
            null,
            0);
    var event = Events.toAvro(bed, alert, now);
    event.setStayId("stay-" + bed);
    publisher.send(Topic.ALERTS, bed, event).join();
    return event.getId();
  }

  private static String firstTick(WardService ward) throws Exception {
    var request = HttpRequest.newBuilder(ward.address().resolve("/api/events")).build();
    try (var lines = HttpClient.newHttpClient().send(request, BodyHandlers.ofLines()).body()) {
      return lines.filter(line -> line.contains("\"receivers\"")).findFirst().orElseThrow();
    }
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Program.PATIENCE).until(condition);
  }
}
