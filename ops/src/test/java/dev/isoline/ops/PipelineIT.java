package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ops.internal.Ports;
import dev.isoline.producers.gateway.GatewayService;
import dev.isoline.producers.replay.Progress;
import dev.isoline.producers.replay.ResultReader;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.records.files.WfdbWriter;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One running topology on a real broker. Each test has beds of its own. */
class PipelineIT {

  private static final long YEAR_MICROS = Duration.ofDays(365).toNanos() / 1000;
  private static final MeterRegistry METERS = new SimpleMeterRegistry();

  private static Cluster cluster;
  private static TopologyService topology;
  private static Progress progress;
  private static SampleSender sender;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path state) {
    cluster = TestCluster.fresh(Map.of("topology.state.dir", state.toString()));
    topology = new TopologyService(cluster, cluster.settings(), METERS);
    topology.start();
    progress = new Progress(cluster, TopologyService.groupId(cluster));
    sender = new SampleSender(cluster);
    await().atMost(Program.PATIENCE).until(topology::ready);
  }

  @AfterAll
  static void stop() {
    sender.close();
    progress.close();
    topology.close();
  }

  @Test
  void embeddedReplayOfARealRecordWritesTheFilesThatAnalyzeDoes() throws IOException {
    Optional<Path> qtdb = ReferenceData.find("qtdb");
    assumeTrue(qtdb.isPresent(), "needs the QT Database: isoline download qtdb");
    String record = qtdb.get().resolve("sel100").toString();

    succeeds(Outcome.of("replay", record, "--embedded", "--speed", "max", "--out", in("A")));
    succeeds(Outcome.of("analyze", record, "--out", in("B")));

    assertSameFiles("sel100", "A", "B");
    assertThat(Files.readAllLines(folder.resolve("A/sel100.beats.csv"))).hasSizeGreaterThan(1100);
  }

  @Test
  void replaysTwiceToOneBedWithTheSameFilesAndReportsABadRecord() throws IOException {
    var patient = new Simulator(1, 360, List.of("II")).qtcMillis(560).heartRateBpm(55);
    WfdbWriter.write(folder.resolve("long"), patient.nextSeconds(360));
    succeeds(Outcome.of("analyze", in("long"), "--out", in("B")));

    succeeds(run("replay", in("long"), "--speed", "max", "--out", in("first")));
    Outcome second =
        run("replay", in("missing"), in("long"), "--speed", "max", "--out", in("again"));

    assertSameFiles("long", "first", "B");
    assertSameFiles("long", "again", "B");
    assertThat(folder.resolve("again/long.alerts.csv")).content().contains("qtc_high,raised");
    assertThat(second.exitCode()).isEqualTo(2);
    assertThat(second.err()).hasLineCount(1).contains("missing");
    assertThat(run("tail", "alerts", "--bed", "long", "--no-follow").out())
        .containsSubsequence("qtc_high raised", "cleared by new_recording", "qtc_high raised");
  }

  @Test
  void replayOfARecordWithNoBeatWritesItsFilesAndIsNoSuccess() {
    WfdbWriter.write(
        folder.resolve("flat"),
        List.of(Chunk.ofMicrovolts(0, 250, List.of("II"), new double[5000])));

    Outcome outcome = run("replay", in("flat"), "--speed", "max", "--out", in("none"));

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).contains("flat.hea: no beat was found");
    assertThat(folder.resolve("none/flat.beats.csv")).content().hasLineCount(1);
  }

  @Test
  void replaysThroughTheGatewayByHttpAndByHl7AndTellsTheSenderWhatCameOfIt() throws IOException {
    WfdbWriter.write(folder.resolve("sent"), new Simulator(6).qtcMillis(580).nextSeconds(120));
    succeeds(Outcome.of("analyze", in("sent"), "--out", in("B")));
    var anyPort = cluster.settings().with(Map.of("gateway.port", "0", "gateway.mllp.port", "0"));
    try (var gateway = new GatewayService(cluster, anyPort, new SimpleMeterRegistry())) {
      gateway.start();
      await().atMost(Program.PATIENCE).until(gateway::ready);
      String mllp = "mllp://127.0.0.1:" + gateway.mllpPort().orElseThrow();
      for (String via : List.of("http", "hl7")) {
        String address = via.equals("http") ? gateway.address().toString() : mllp;
        succeeds(
            run(
                "replay",
                in("sent"),
                "--via=" + via,
                "--gateway=" + address,
                "--bed=ICU-" + via,
                "--device=m-" + via,
                "--speed=max",
                "--out=" + in(via)));
        assertSameFiles("sent", via, "B");
      }
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(Http.get(gateway.address() + "v1/beds/ICU-hl7").body())
                      .containsPattern("\"storedUntil\":(\"[^\"]+\"),\"measuredUntil\":\\1")
                      .contains("\"measuredDevice\":\"m-hl7\"", "\"rejected\":{}"));
    }
    String nowhere = "http://" + Ports.LOOPBACK + ":" + Ports.free();
    Outcome refused =
        run("replay", in("sent"), "--via=http", "--gateway=" + nowhere, "--speed=max");
    assertThat(refused.exitCode()).isEqualTo(1);
    assertThat(refused.err()).hasLineCount(1).contains("nothing answers at " + nowhere);
  }

  @Test
  void aSetPublishedMidStreamChangesTheVersionOfLaterBeatsAndLosesNone() throws IOException {
    List<Chunk> signal = new Simulator(2).nextSeconds(90);
    Files.writeString(folder.resolve("set.txt"), "auto.t_off_shift = 30\n");
    var reader = new ResultReader(cluster, progress);

    play("tuned", signal.subList(0, 40));
    awaitProcessed();
    succeeds(run("parameters", "publish", in("set.txt")));
    long version = new ParameterLog(cluster).active().get("default").getVersion();
    awaitVersion(version);
    play("tuned", signal.subList(40, 90));
    List<Beat> beats = only(Beat.class, results(reader, "tuned"));
    succeeds(run("parameters", "rollback"));
    awaitVersion(0);

    assertThat(beats)
        .extracting(Beat::rMicros)
        .isEqualTo(only(Beat.class, measured(signal)).stream().map(Beat::rMicros).toList());
    assertThat(beats.stream().map(Beat::parameterVersion))
        .isSorted()
        .startsWith(0L)
        .endsWith(version);
    assertThat(beats.get(beats.size() - 5).marks().qtMillis())
        .isGreaterThan(beats.get(5).marks().qtMillis() + 15);
  }

  @Test
  void keepsABedWholeBesideOneAYearAheadAndOneAYearBehind() {
    long nowMicros = System.currentTimeMillis() * 1000;
    Map<String, Long> origins =
        Map.of(
            "now", nowMicros, "ahead", nowMicros + YEAR_MICROS, "behind", nowMicros - YEAR_MICROS);
    List<Chunk> signal = new Simulator(3).nextSeconds(50);
    var reader = new ResultReader(cluster, progress);

    // All on one partition, whose stream time they would share.
    try (var producer = cluster.producer(Map.of())) {
      for (Chunk chunk : signal) {
        origins.forEach((bed, origin) -> sendToFirstPartition(producer, bed, moved(chunk, origin)));
      }
      origins.keySet().forEach(bed -> sendToFirstPartition(producer, bed, null));
    }
    awaitProcessed();

    origins.forEach(
        (bed, origin) -> {
          List<Event> found = new ArrayList<>();
          reader.read(Map.<String, Consumer<Event>>of(bed, found::add));
          List<Event> alone = measured(signal.stream().map(chunk -> moved(chunk, origin)).toList());
          assertThat(only(Beat.class, found)).isNotEmpty().isEqualTo(only(Beat.class, alone));
          assertThat(only(Window.class, found).stream().map(window -> Events.toAvro(bed, window)))
              .isEqualTo(
                  only(Window.class, alone).stream().map(w -> Events.toAvro(bed, w)).toList());
        });
  }

  @Test
  void noticesSilenceByTheWallClockUnderTheBedsOwnLimit() {
    var limits = Events.toAvro(Limits.DEFAULT);
    limits.setNoDataSeconds(2);
    try (var publisher = new Publisher(cluster)) {
      var command = BedCommands.of(BedAction.SET_LIMITS, "nurse").setLimits(limits).build();
      publisher.send(Topic.BEDS, "quiet", command).join();
    }
    play("quiet", new Simulator(4).nextSeconds(5));

    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () ->
                assertThat(run("tail", "alerts", "--bed", "quiet", "--no-follow").out())
                    .contains("no_data raised", "limit 2000 ms"));
  }

  @Test
  void noticesAPatientWhoseBedHasNeverSent() {
    var limits = Events.toAvro(Limits.DEFAULT);
    limits.setNoDataSeconds(2);
    try (var publisher = new Publisher(cluster)) {
      publisher
          .send(
              Topic.BEDS,
              "unwired",
              BedCommands.of(BedAction.SET_LIMITS, "nurse").setLimits(limits).build())
          .join();
      publisher
          .send(
              Topic.BEDS,
              "unwired",
              BedCommands.of(BedAction.ADMIT, "nurse").setPatientId("p1").build())
          .join();
    }

    await()
        .atMost(Program.PATIENCE)
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () ->
                assertThat(run("tail", "alerts", "--bed", "unwired", "--no-follow").out())
                    .contains("no_data raised"));
  }

  @Test
  void swapsTwoPatientsBetweenPartitionsWithTheirOpenAlerts() {
    List<String> beds = List.of("swap-1", "swap-3");
    var limits = Events.toAvro(Limits.DEFAULT);
    limits.setQtcHighMillis(320);
    limits.setSustainSeconds(30);
    limits.setNoDataSeconds(600);
    var stays = new StayBook();
    try (var publisher = new Publisher(cluster);
        var follower =
            new Follower(cluster, "test")
                .follow(Topic.STAYS, Start.BEGINNING, record -> stays.acceptStay(record.value()))) {
      follower.start();
      Set<Integer> partitions = new HashSet<>();
      for (String bed : beds) {
        var admission = BedCommands.of(BedAction.ADMIT, "nurse").setPatientId("first in " + bed);
        partitions.add(publisher.send(Topic.BEDS, bed, admission.build()).join().partition());
        publisher
            .send(
                Topic.BEDS,
                bed,
                BedCommands.of(BedAction.SET_LIMITS, "nurse").setLimits(limits).build())
            .join();
      }
      assertThat(partitions).hasSize(2);
      await()
          .atMost(Program.PATIENCE)
          .until(() -> beds.stream().allMatch(bed -> stays.in(bed).getLimits().equals(limits)));
      beds.forEach(bed -> play(bed, new Simulator(6).nextSeconds(60)));
      await()
          .atMost(Program.PATIENCE)
          .until(() -> beds.stream().noneMatch(bed -> stays.in(bed).getOpenAlerts().isEmpty()));
      List<StayState> before = beds.stream().map(stays::in).toList();

      for (int i = 0; i < 2; i++) {
        var transfer =
            BedCommands.about(before.get(i), BedAction.TRANSFER, "nurse").setToBed(beds.get(1 - i));
        publisher.send(Topic.BEDS, beds.get(i), transfer.build()).join();
      }

      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () -> {
                for (int i = 0; i < 2; i++) {
                  StayState after = stays.in(beds.get(1 - i));
                  assertThat(after.getId()).isEqualTo(before.get(i).getId());
                  assertThat(after.getOpenAlerts())
                      .extracting(alert -> alert.getId() + " in " + alert.getBed())
                      .containsExactly(
                          before.get(i).getOpenAlerts().get(0).getId() + " in " + after.getBed());
                }
              });
    }
  }

  @Test
  void showsARejectedChunkInTail() {
    var chunk = Chunks.toAvro(new Simulator(5).next(250));
    chunk.setRateHz(12);
    sender.send("icu-3", chunk);
    awaitProcessed();

    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(run("tail", "rejected", "--no-follow").out())
                    .contains("rate 12 Hz is outside 100 to 2000 Hz (bed icu-3)"));
    assertThat(run("tail", "rejected", "--no-follow", "--json").out())
        .contains("\"bed\": \"icu-3\"", "\"cause\": \"invalid\"");
  }

  @SuppressWarnings("FutureReturnValueIgnored") // closing the producer waits
  private static void sendToFirstPartition(
      Producer<String, byte[]> producer, String bed, Chunk chunk) {
    var value = chunk == null ? Chunks.endOfRecording() : Chunks.toAvro(chunk);
    producer.send(
        new ProducerRecord<>(
            cluster.name(Topic.SAMPLES), 0, bed, cluster.encode(Topic.SAMPLES, value)));
  }

  private static Chunk moved(Chunk chunk, long originMicros) {
    return chunk.startingAt(originMicros + chunk.startMicros());
  }

  private static void play(String bed, List<Chunk> signal) {
    signal.forEach(chunk -> sender.send(bed, Chunks.toAvro(chunk)));
  }

  private static List<Event> results(ResultReader reader, String bed) {
    sender.send(bed, Chunks.endOfRecording());
    awaitProcessed();
    List<Event> events = new ArrayList<>();
    reader.read(Map.<String, Consumer<Event>>of(bed, events::add));
    return events;
  }

  private static void awaitProcessed() {
    sender.flush();
    progress.awaitProcessed(
        time -> {
          LockSupport.parkNanos(time.toNanos());
          return false;
        });
  }

  private static void awaitVersion(long version) {
    await()
        .atMost(Program.PATIENCE)
        .until(
            () -> Math.round(METERS.get("isoline.parameters.version").gauge().value()) == version);
  }

  private static List<Event> measured(List<Chunk> signal) {
    return Monitor.measure(ParameterSet.defaults(), signal);
  }

  private static <T> List<T> only(Class<T> type, List<Event> events) {
    return events.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private void assertSameFiles(String record, String one, String other) {
    for (String ending : List.of(".beats.csv", ".trend.csv", ".alerts.csv")) {
      assertThat(folder.resolve(one).resolve(record + ending))
          .hasSameBinaryContentAs(folder.resolve(other).resolve(record + ending));
    }
  }

  private String in(String name) {
    return folder.resolve(name).toString();
  }

  private static Outcome run(String... arguments) {
    return Outcome.of(cluster.settings(), arguments);
  }

  private static void succeeds(Outcome outcome) {
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
  }
}
