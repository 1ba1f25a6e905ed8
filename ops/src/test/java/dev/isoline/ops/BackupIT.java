package dev.isoline.ops;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.ModelRecord;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import dev.isoline.ward.WardService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * A ward with two patients is backed up once. Each test restores that under another prefix or on
 * another broker, or copies it.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class BackupIT {
  private static final String LEAVER = "MRN-770011";
  private static final String NAME = "Quill Marlowe";
  private static final String NOTE = "sotalol started at noon";
  private static final String STAYER = "MRN-880022";
  private static final long ORIGIN_MICROS = System.currentTimeMillis() * 1000 - 600_000_000;

  @TempDir static Path folder;
  private static Cluster original;
  private static StayState stayer;
  private static List<AuditEvent> backedUpAudit;
  private static IntervalEvent lastWindow;

  @BeforeAll
  static void runAWardAndBackItUp() throws Exception {
    original =
        TestCluster.fresh(
            Map.of("topology.state.dir", folder + "/state", "topology.standby.replicas", "0"));
    try (var topology = topology(original);
        var publisher = new Publisher(original)) {
      var limits = Events.toAvro(new Limits(QtcFormula.FRIDERICIA, 480, 60, 200, 30, 600, 4, 3600));
      send(
          publisher,
          "a",
          by(BedAction.ADMIT)
              .setId("stay-1")
              .setPatientId(LEAVER)
              .setPatientName(NAME)
              .setVisit("V-550033"));
      send(
          publisher,
          "b",
          by(BedAction.ADMIT).setId("stay-2").setPatientId(STAYER).setLabel("Window bed"));
      for (String bed : List.of("a", "b")) {
        send(publisher, bed, by(BedAction.SET_LIMITS).setLimits(limits));
      }
      send(publisher, "a", by(BedAction.NOTE).setText(NOTE));
      send(
          publisher, "b", by(BedAction.NOTE).setText("swapped leads with " + NAME + ", " + LEAVER));
      play(publisher, "a", 520, 0, 90);
      play(publisher, "b", 520, 0, 375);
      until(
          () ->
              topology.ready()
                  && windows(original, "b").size() >= 24
                  && windows(original, "a").size() >= 5);
      String alert = stays(original).in("a").getOpenAlerts().get(0).getId();
      send(publisher, "a", by(BedAction.MARK_FALSE).setAlertId(alert).setText(NOTE));
      send(publisher, "a", by(BedAction.TRANSFER).setToBed("c"));
      until(
          () ->
              published(original).stream()
                  .anyMatch(
                      stay -> stay.getBed().equals("c") && stay.getStatus() == StayStatus.IN_BED));
      send(publisher, "c", by(BedAction.DISCHARGE));
      send(
          publisher,
          "b",
          by(BedAction.ACKNOWLEDGE)
              .setAlertId(stays(original).in("b").getOpenAlerts().get(0).getId()));
      until(
          () ->
              all(original, Topic.ALERTS).stream()
                      .anyMatch(
                          event ->
                              event.getBed().equals("b")
                                  && event.getState() == AlertState.ACKNOWLEDGED)
                  && published(original).stream()
                      .anyMatch(
                          stay -> stay.getId().equals("stay-1") && stay.getEndedMillis() != null));
      leaveTraces(publisher, alert);
      stayer = stays(original).in("b");
      lastWindow = windows(original, "b").get(23);
      assertThat(lastWindow.getBaseline()).isNotNull();

      succeeds(original.settings(), "backup", folder + "/ward.zip");
      assertThat(
              run(original.settings(), "erase", LEAVER, "--yes", "--spool", folder + "/spool")
                  .err())
          .contains("a topology is running");
    }
  }

  @Test
  void restoresToANewClusterWithMorePartitions() throws Exception {
    // The state folder is the old cluster's, as it is when only the brokers were lost.
    Path state = folder.resolve("copy");
    try (var files = Files.walk(folder.resolve("state"))) {
      for (Path file : files.toList()) {
        Files.copy(file, state.resolve(folder.resolve("state").relativize(file)));
      }
    }
    var settings =
        Map.of(
            "topic.partitions",
            "3",
            "topic.prefix",
            original.prefixed(""),
            "topology.state.dir",
            "" + state,
            "bootstrap.timeout",
            "2m");
    try (var stack = EmbeddedStack.temporary(Settings.of(settings))) {
      Cluster restored = stack.cluster();

      succeeds(stack.settings(), "restore", folder + "/ward.zip");

      assertCarriesOn(restored);
      assertThat(all(restored, Topic.BEDS)).extracting(BedCommand::getText).contains(NOTE);
      assertThat(all(restored, Topic.AUDIT)).containsAll(backedUpAudit);
      assertThat(all(restored, Topic.CORRECTIONS)).hasSize(2);
      assertThat(new ParameterLog(restored).active()).containsKey("bed/z");
      assertThat(stays(restored).find("stay-1").orElseThrow().getPatientName()).isEqualTo(NAME);
      assertThat(run(stack.settings(), "restore", folder + "/ward.zip").err())
          .contains("--replace");
    }
  }

  @Test
  void reprocessesUnderAnotherPrefixWithTheSameStayAndBaseline() {
    Settings again =
        TestCluster.unprepared()
            .with(
                Map.of("topology.state.dir", folder + "/again", "topology.standby.replicas", "0"));

    succeeds(original.settings(), "reprocess", "--to", again.text(Cluster.PREFIX));

    var copy = new Cluster(again);
    try (var topology = topology(copy)) {
      until(() -> topology.ready() && windows(copy, "b").size() >= 24);
    }
    assertThat(all(copy, Topic.REJECTED)).isEmpty();
    List<IntervalEvent> windows = windows(copy, "b").subList(0, 24);
    assertThat(windows)
        .extracting(IntervalEvent::getQtcMillis)
        .isEqualTo(
            windows(original, "b").subList(0, 24).stream()
                .map(IntervalEvent::getQtcMillis)
                .toList());
    assertThat(windows.get(0).getStayId()).isEqualTo("stay-2");
    assertThat(windows.get(0).getLimits()).isEqualTo(lastWindow.getLimits());
    // It is the same baseline. Its value follows each new reading of its beat, as on any bed.
    assertThat(windows.get(0).getBaseline().getTimeMicros())
        .isEqualTo(lastWindow.getBaseline().getTimeMicros());
    assertThat(windows.get(0).getBaseline().getQtcMillis())
        .isCloseTo(lastWindow.getBaseline().getQtcMillis(), within(2.0));
  }

  /** It changes the ward that the others read. */
  @Test
  @Order(Integer.MAX_VALUE)
  void erasesOnePatientFromEveryTopicAndStateFolderAndLeavesTheOtherWhole() throws Exception {
    List<String> traces = List.of(LEAVER, NAME, NOTE, "V-550033");
    assertThat(placesOf(traces))
        .anyMatch(place -> place.contains("changelog"))
        .anyMatch(place -> place.startsWith("/"))
        .hasSizeGreaterThan(7);
    assertThat(run(original.settings(), "erase", STAYER, "--yes").err()).contains("still in bed b");
    assertThat(run(original.settings(), "erase", "MRN-0", "--yes").exitCode()).isEqualTo(2);
    assertThat(succeeds(original.settings(), "erase", LEAVER)).contains("Nothing was changed");
    List<AlertEvent> othersAlerts =
        all(original, Topic.ALERTS).stream().filter(event -> event.getBed().equals("b")).toList();

    String said =
        succeeds(original.settings(), "erase", LEAVER, "--yes", "--spool", folder + "/spool");

    assertThat(said)
        .contains(
            "ecg.corrections: 1 removed", "ecg.samples keeps the signal", "Model 7 was tuned");
    assertThat(all(original, Topic.ALERTS)).isEqualTo(othersAlerts);
    assertCarriesOn(original);
    assertThat(placesOf(traces)).isEmpty();
    assertThat(all(original, Topic.BEDS))
        .extracting(BedCommand::getText)
        .contains("swapped leads with erased, erased");
    assertThat(all(original, Topic.CORRECTIONS))
        .extracting(Correction::getBed)
        .containsExactly("b");
    assertThat(all(original, Topic.AUDIT))
        .extracting(AuditEvent::getAction)
        .contains("bed.noted", "ward.viewed", "stays.erased");
    succeeds(original.settings(), "topics", "--check");
  }

  @Test
  void refusesADamagedBackup() throws IOException {
    byte[] bytes = Files.readAllBytes(folder.resolve("ward.zip"));
    bytes[100] ^= 1;

    Outcome outcome =
        run(
            original.settings(),
            "restore",
            "--replace",
            "" + Files.write(folder.resolve("damaged.zip"), bytes));

    assertThat(outcome.err()).contains("is no usable backup");
  }

  /**
   * The other patient's stay goes on: the open alert is not raised again, and ends when it should.
   */
  private static void assertCarriesOn(Cluster cluster) {
    int earlierWindows = windows(cluster, "b").size();
    String alert = stayer.getOpenAlerts().get(0).getId();
    try (var publisher = new Publisher(cluster)) {
      // This arrives while the topology is stopped.
      play(publisher, "b", 520, 400, 50);
      try (var topology = topology(cluster);
          var ward =
              new WardService(
                  cluster,
                  cluster.settings().with(Map.of("ward.port", "0")),
                  new SimpleMeterRegistry())) {
        ward.start();
        until(
            () ->
                topology.ready()
                    && ward.ready()
                    && windows(cluster, "b").size() >= earlierWindows + 3);
        assertThat(stays(cluster).in("b"))
            .usingRecursiveComparison()
            .comparingOnlyFields("id", "patientId", "limits", "history", "startedMillis")
            .isEqualTo(stayer);
        assertThat(Http.get(ward.address() + "api/alerts?state=open").body())
            .contains(alert, STAYER, "Window bed", "acknowledged");
        play(publisher, "b", 420, 450, 240);
        until(() -> stays(cluster).in("b").getOpenAlerts().isEmpty());
      }
    }
    IntervalEvent next = windows(cluster, "b").get(earlierWindows);
    assertThat(next.getStayId()).isEqualTo("stay-2");
    assertThat(next.getLimits()).isEqualTo(lastWindow.getLimits());
    assertThat(next.getBaseline().getQtcMillis())
        .isEqualTo(lastWindow.getBaseline().getQtcMillis());
    assertThat(all(cluster, Topic.ALERTS))
        .filteredOn(event -> event.getBed().equals("b"))
        .extracting(AlertEvent::getId)
        .containsOnly(alert);
    assertThat(all(cluster, Topic.REJECTED)).isEmpty();
  }

  /** What the ward and the optimizer would have written. */
  private static void leaveTraces(Publisher publisher, String alert) {
    long now = System.currentTimeMillis();
    Map.of(
            "bed.noted",
            Map.of("patient", LEAVER, "text", NOTE),
            "ward.viewed",
            Map.of("patients", "[\"" + LEAVER + "\",\"" + STAYER + "\"]"))
        .forEach(
            (action, details) ->
                publisher
                    .send(
                        Topic.AUDIT,
                        "a",
                        AuditEvent.newBuilder()
                            .setActor("nurse")
                            .setAtMillis(now)
                            .setAction(action)
                            .setSubject("a")
                            .setDetails(details)
                            .build())
                    .join());
    Map.of("a", LEAVER, "b", STAYER)
        .forEach(
            (bed, patient) -> {
              IntervalEvent window = windows(original, bed).get(3);
              publisher
                  .send(
                      Topic.CORRECTIONS,
                      bed,
                      Correction.newBuilder()
                          .setBed(bed)
                          .setActor("nurse")
                          .setAtMillis(now)
                          .setSignalMicros(0)
                          .setStrip(window.getAveraged())
                          .setShownMarks(window.getAveraged().getMarks())
                          .setPatientId(patient)
                          .build())
                  .join();
            });
    for (String subject : List.of("intervals/" + LEAVER, "alert/" + alert)) {
      publisher
          .send(
              Topic.DELIVERIES,
              "chart/" + subject,
              DeliveryState.newBuilder().setChangedMillis(now).build())
          .join();
    }
    publisher
        .send(
            Topic.MODELS,
            "7",
            ModelRecord.newBuilder()
                .setId(7)
                .setFile(ByteBuffer.allocate(1))
                .setCorrectionsUntilMillis(now)
                .build())
        .join();
    send(publisher, "a", by(BedAction.TRANSFER).setPatientId(LEAVER));
    until(() -> !all(original, Topic.REJECTED).isEmpty());
    try {
      succeeds(
          original.settings(),
          "parameters",
          "publish",
          "--bed",
          "z",
          "" + Files.writeString(folder.resolve("set.txt"), "auto.t_off_shift = 3\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    backedUpAudit = all(original, Topic.AUDIT);
  }

  /**
   * The topics, with their aborted records and changelogs, and the files in which any of these
   * stands.
   */
  private static Set<String> placesOf(List<String> traces) throws Exception {
    Set<String> places = new TreeSet<>();
    BiConsumer<String, byte[]> look =
        (place, bytes) -> {
          if (bytes != null && traces.stream().anyMatch(new String(bytes, ISO_8859_1)::contains)) {
            places.add(place);
          }
        };
    try (var consumer = original.consumer(Map.of("isolation.level", "read_uncommitted"))) {
      var partitions =
          consumer.listTopics().values().stream()
              .flatMap(List::stream)
              .filter(info -> info.topic().startsWith(original.prefixed("")))
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      var ends = consumer.endOffsets(partitions);
      while (partitions.stream()
          .anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          look.accept(record.topic(), record.value());
          look.accept(record.topic(), String.valueOf(record.key()).getBytes(UTF_8));
        }
      }
    }
    try (var files = Files.walk(folder.resolve("state"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        look.accept("" + file, Files.readAllBytes(file));
      }
    }
    return places;
  }

  private static TopologyService topology(Cluster cluster) {
    var topology = new TopologyService(cluster, cluster.settings(), new SimpleMeterRegistry());
    topology.start();
    return topology;
  }

  private static void play(
      Publisher publisher, String bed, double qtcMillis, int fromSecond, int seconds) {
    var patient =
        new Simulator(1)
            .qtcMillis(qtcMillis)
            .heartRateBpm(60)
            .startingAt(ORIGIN_MICROS + fromSecond * 1_000_000L);
    patient.nextSeconds(seconds).stream()
        .map(chunk -> publisher.send(Topic.SAMPLES, bed, Chunks.toAvro(chunk)))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private static BedCommand.Builder by(BedAction action) {
    return BedCommands.of(action, "nurse");
  }

  private static void send(Publisher publisher, String bed, BedCommand.Builder command) {
    publisher.send(Topic.BEDS, bed, command.build()).join();
  }

  private static StayBook stays(Cluster cluster) {
    var book = new StayBook();
    book.followedBy(new Follower(cluster, "test")).readToEnd();
    return book;
  }

  private static List<StayState> published(Cluster cluster) {
    return all(cluster, Topic.STAYS);
  }

  private static List<IntervalEvent> windows(Cluster cluster, String bed) {
    return all(cluster, Topic.INTERVALS).stream()
        .filter(window -> window.getBed().equals(bed))
        .toList();
  }

  private static <V> List<V> all(Cluster cluster, Topic<V> topic) {
    List<V> values = new ArrayList<>();
    new Follower(cluster, "test")
        .follow(topic, Start.BEGINNING, read -> values.add(read.value()))
        .readToEnd();
    return values;
  }

  private static Outcome run(Settings settings, String... arguments) {
    return Outcome.of(settings, arguments);
  }

  private static String succeeds(Settings settings, String... arguments) {
    Outcome outcome = run(settings, arguments);
    assertThat(outcome.exitCode()).as(outcome.err() + outcome.out()).isZero();
    return outcome.out();
  }

  private static void until(Callable<Boolean> condition) {
    await().atMost(Program.PATIENCE).pollInterval(Duration.ofMillis(500)).until(condition);
  }
}
