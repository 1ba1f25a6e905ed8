package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import dev.isoline.access.Credentials;
import dev.isoline.access.Role;
import dev.isoline.access.Tls;
import dev.isoline.ecg.Alert;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Mllp;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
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
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
  void oneWardSendsAndTheOtherTakesOverWhenItIsKilled() {
    List<String> raised = new ArrayList<>();
    WardService standby = new WardService(cluster, settings, meters);
    try (standby;
        var sending = Program.isoline(settings, "run", "ward")) {
      sending.awaitOutput("Sending to receiver pager");
      standby.start();
      until(() -> membersOfTheElection() == 2);
      raised.add(raise("a"));
      until(() -> told(raised.get(0)));
      assertThat(meters.get("isoline.notify.sending").gauge().value()).isZero();

      sending.signal("KILL");
      Instant killed = Instant.now();
      raised.add(raise("b"));
      until(() -> pager.all("alertId").contains(raised.get(1)));
      System.out.println("The other ward paged after " + Duration.between(killed, Instant.now()));
    }
    assertThat(pager.all("alertId")).isEqualTo(raised);
  }

  @Test
  void refusesASignedOutCookieAfterARestart(@TempDir Path folder) throws Exception {
    Path users = folder.resolve("access");
    Credentials.addUser(users, "ann", Role.VIEWER, "a-long-password");
    settings =
        cluster
            .settings()
            .with(Map.of("access.file", "" + users, "access.session.secret", "s".repeat(32)));
    List<String> cookies = new ArrayList<>();
    try (var ward = ward()) {
      var signIn =
          HttpRequest.newBuilder(ward.address().resolve("/sign-in"))
              .POST(BodyPublishers.ofString("name=ann&password=a-long-password"))
              .build();
      for (int session = 0; session < 2; session++) {
        var answer = HttpClient.newHttpClient().send(signIn, BodyHandlers.discarding());
        cookies.add(answer.headers().firstValue("Set-Cookie").orElseThrow().split(";", 2)[0]);
      }
      Http.send(
          HttpRequest.newBuilder(ward.address().resolve("/sign-out"))
              .header("Cookie", cookies.get(0))
              .POST(BodyPublishers.noBody()));
    }

    try (var ward = ward()) {
      until(ward::ready);
      assertThat(cookies)
          .map(
              cookie ->
                  Http.send(
                          HttpRequest.newBuilder(ward.address().resolve("/whoami"))
                              .header("Cookie", cookie))
                      .status())
          .containsExactly(401, 200);
    }
  }

  @Test
  void theCanaryReachesTheReceiverAgainAndAgainAndNoWardShowsIt(@TempDir Path state) {
    settings =
        settings.with(
            Map.of(
                "notify.pager.canary",
                "true",
                "canary.interval",
                "10s",
                "topology.state.dir",
                "" + state));
    try (var services =
        new RunningServices(
            Services.named(List.of("topology", "ward", "canary")), cluster, settings)) {
      until(() -> pager.all("event").stream().filter("raised"::equals).count() >= 2);

      assertThat(pager.all("text")).allMatch(text -> text.startsWith("TEST, no patient: QTc"));
      assertThat(pager.all("page")).containsOnly("false");
      assertThat(Http.get(services.healthUrl() + "/metrics").body())
          .contains("isoline_canary_age_seconds{receiver=\"pager\"}");
      for (String route : List.of("beds", "alerts", "stays")) {
        Http answer = Http.get(services.get(WardService.class).address() + "api/" + route);
        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.body()).doesNotContain("canary");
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

  private int membersOfTheElection() throws Exception {
    String name = cluster.prefixed("isoline-notify-pager");
    try (var admin = cluster.admin()) {
      var group = admin.describeConsumerGroups(List.of(name)).all().get().get(name);
      return group.groupState() == org.apache.kafka.common.GroupState.STABLE
          ? group.members().size()
          : 0;
    }
  }

  private boolean told(String alertId) {
    Set<String> keys = new HashSet<>();
    new Follower(cluster, "told")
        .follow(Topic.DELIVERIES, Start.BEGINNING, read -> keys.add(read.key()))
        .readToEnd();
    return keys.contains("pager/alert/" + alertId);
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
