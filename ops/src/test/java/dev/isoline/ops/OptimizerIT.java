package dev.isoline.ops;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.optimizer.OptimizerService;
import dev.isoline.producers.replay.SampleSender;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.Service;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.parameters.ActiveSets;
import dev.isoline.runtime.parameters.ParameterLog;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OptimizerIT {

  private static final ParameterSet WAVELET =
      ParameterSet.defaults().with(Map.of("engine", "wavelet"));
  private static final ParameterSet POOR = WAVELET.with(WaveletParameters.T_OFF_SHIFT, 60);

  private final Cluster cluster = TestCluster.fresh();
  private final ParameterLog log = new ParameterLog(cluster);
  private final Publisher publisher = new Publisher(cluster);
  private final ActiveSets sets = new ActiveSets();
  private final List<AuditEvent> audit = new CopyOnWriteArrayList<>();
  private final List<Beat> beats = new CopyOnWriteArrayList<>();
  private final List<Window> windows = new CopyOnWriteArrayList<>();
  private final List<Service> services = new ArrayList<>();
  private final Follower follower =
      sets.followedBy(new Follower(cluster, "test"))
          .follow(Topic.AUDIT, Start.BEGINNING, record -> audit.add(record.value()))
          .follow(
              Topic.BEATS, Start.BEGINNING, record -> beats.add(Events.fromAvro(record.value())))
          .follow(
              Topic.INTERVALS,
              Start.BEGINNING,
              record -> windows.add(Events.fromAvro(record.value())))
          .start();

  @TempDir Path folder;

  @AfterEach
  void stop() {
    services.forEach(Service::close);
    follower.close();
    publisher.close();
  }

  @Test
  void replacesAPoorSetUnderARunningBedAndThenRefusesWhatIsNoBetter() {
    long poor = publish(POOR);
    start(
        new TopologyService(
            cluster,
            cluster
                .settings()
                .with(Map.of("topology.state.dir", folder.resolve("state").toString())),
            new SimpleMeterRegistry()));
    Simulator bed = new Simulator(1000).startingAt(System.currentTimeMillis() * 1000);
    List<Beat> truth = new ArrayList<>(stream(bed));
    await(() -> beats.size() > 20);

    Service first = optimizer(Map.of());
    Service second = optimizer(Map.of("optimizer.state.dir", folder.resolve("second").toString()));
    long better = Long.parseLong(awaitEvent("parameters.accepted").getDetails().get("version"));
    await(
        () ->
            truth.addAll(stream(bed))
                && beats.stream().filter(beat -> beat.parameterVersion() == better).count() > 20);

    assertThat(qtErrorMillis(truth, poor)).isGreaterThan(40);
    assertThat(qtErrorMillis(truth, better)).isLessThan(15);
    assertThat(log.history("default"))
        .extracting(ParameterRecord::getVersion)
        .containsExactly(poor, better);
    assertThat(awaitEvent("parameters.accepted").getDetails()).containsEntry("data", "simulated");

    first.close();
    second.close();
    // So small a run can find nothing much better than what the longer one found.
    optimizer(Map.of("optimizer.interval", "1s", "optimizer.generations", "1"));
    assertThat(awaitEvent("parameters.refused").getProposal().getParentVersion()).isEqualTo(better);
    assertThat(log.active().get("default").getVersion()).isEqualTo(better);
  }

  @Test
  void resumesAStoppedRunAndPublishesOnlyWhenAPersonApproves() {
    long poor = publish(POOR);
    Map<String, String> settings = Map.of("optimizer.approval", "true");
    Service stopped = optimizer(settings);
    await(() -> events("parameters.progress").size() > 2);
    stopped.close();
    Service resumed = optimizer(settings);
    String id = awaitEvent("parameters.proposed").getProposal().getId();
    resumed.close();

    assertThat(events("parameters.progress"))
        .filteredOn(event -> event.getDetails().get("generation").equals("1"))
        .hasSize(1);
    assertThat(log.active().get("default").getVersion()).isEqualTo(poor);

    answer("parameters.approved", id);
    optimizer(settings);

    assertThat(awaitEvent("parameters.accepted").getProposal().getId()).isEqualTo(id);
    assertThat(log.active().get("default").getReason()).contains("Approved by admin");
  }

  @Test
  void neverPublishesADeclinedOrOvertakenProposal() {
    publish(POOR);
    optimizer(
        Map.of(
            "optimizer.approval",
            "true",
            "optimizer.interval",
            "1s",
            "optimizer.generations",
            "6"));
    answer("parameters.declined", awaitEvent("parameters.proposed").getProposal().getId());
    await(() -> events("parameters.proposed").size() == 2);

    long byHand = publish(POOR.with(WaveletParameters.T_OFF_SHIFT, 70));
    answer("parameters.approved", events("parameters.proposed").get(1).getProposal().getId());
    await(() -> events("parameters.refused").size() >= 2);

    assertThat(events("parameters.refused").get(0).getProposal().getReason())
        .isEqualTo("Declined by admin.");
    assertThat(events("parameters.refused").get(1).getProposal().getReason())
        .contains("has changed");
    assertThat(log.active().get("default").getVersion()).isEqualTo(byHand);
  }

  @Test
  void handsAReleasedCorrectionToTheTopologyAndKeepsEachBedsSetWithItsPatient() {
    publish(WAVELET);
    start(
        new TopologyService(
            cluster,
            cluster
                .settings()
                .with(Map.of("topology.state.dir", folder.resolve("state").toString())),
            new SimpleMeterRegistry()));
    Simulator bed = new Simulator(1000).startingAt(System.currentTimeMillis() * 1000);
    stream(bed);
    await(() -> !windows.isEmpty());
    double correctedMillis = correct("a", windows.get(0).averaged());
    long fitted =
        log.publish("bed/a", POOR, 0, Map.of("corrections", 1.0), "optimizer", "as 0.1.0 did")
            .getVersion();

    optimizer(Map.of("optimizer.reference", "none", "optimizer.settling", "1s"));
    await(() -> !log.active().containsKey("bed/a"));
    await(() -> !stream(bed).isEmpty() && newest().tracking().correction() != null);
    assertThat(newest().qtMillis()).isCloseTo(correctedMillis, within(10.0));
    assertThat(awaitEvent("optimizer.idle").getDetails().get("reason"))
        .contains("Too few patients");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> log.rollback("bed/a", OptionalLong.of(fitted), "admin"))
        .withMessageContaining("made for one patient");

    long chosen = log.publish("bed/a", POOR, 0, Map.of(), "admin", "by hand").getVersion();
    publisher
        .send(Topic.BEDS, "a", BedCommands.of(BedAction.TRANSFER, "nurse").setToBed("b").build())
        .join();
    await(() -> sets.version("bed/a") == 0 && sets.version("bed/b") > 0);
    assertThat(bedSet("bed/b").toTexts()).isEqualTo(POOR.toTexts());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> log.rollback("bed/a", OptionalLong.of(chosen), "admin"))
        .withMessageContaining("made for one patient");

    publisher.send(Topic.BEDS, "b", BedCommands.of(BedAction.DISCHARGE, "nurse").build()).join();
    await(() -> sets.version("bed/b") == 0);
    assertThat(log.active()).containsOnlyKeys("default");
  }

  private Window newest() {
    return windows.get(windows.size() - 1);
  }

  private Service optimizer(Map<String, String> given) {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "optimizer.reference",
                "simulated",
                "optimizer.individuals",
                "20",
                "optimizer.generations",
                "20",
                "optimizer.state.dir",
                folder.toString()));
    settings.putAll(given);
    return start(
        new OptimizerService(
            cluster, cluster.settings().with(settings), new SimpleMeterRegistry()));
  }

  private Service start(Service service) {
    services.add(service);
    service.start();
    return service;
  }

  private long publish(ParameterSet set) {
    follower.sync().join();
    return log.publish("default", set, sets.version("default"), Map.of(), "admin", "by hand")
        .getVersion();
  }

  private void answer(String action, String proposal) {
    var event =
        AuditEvent.newBuilder()
            .setActor("admin")
            .setAtMillis(System.currentTimeMillis())
            .setAction(action)
            .setSubject("default")
            .setDetails(Map.of("proposal", proposal));
    publisher.send(Topic.AUDIT, "optimizer", event.build()).join();
  }

  /** Moves the T end 60 ms as the ward of 0.1.0 does, and returns the QT then. */
  private double correct(String bed, AveragedBeat beat) {
    Marks shown = beat.marks();
    Marks marks = shown.withQt(shown.qrsOn(), shown.tOff() + 60);
    var correction =
        Correction.newBuilder()
            .setBed(bed)
            .setActor("nurse")
            .setAtMillis(System.currentTimeMillis())
            .setShownMarks(Strips.toAvro(shown))
            .setStrip(Strips.toAvro(beat.with(marks)));
    publisher.send(Topic.CORRECTIONS, bed, correction.build()).join();
    return marks.qtMillis();
  }

  private ParameterSet bedSet(String scope) {
    return ParameterRecords.toSet(sets.of(scope).orElseThrow());
  }

  /** Sends the bed's next 45 seconds, and returns their true beats. */
  private List<Beat> stream(Simulator bed) {
    try (SampleSender sender = new SampleSender(cluster)) {
      bed.nextSeconds(45).forEach(chunk -> sender.send("a", Chunks.toAvro(chunk)));
      sender.flush();
    }
    return bed.beats();
  }

  private double qtErrorMillis(List<Beat> truth, long version) {
    return beats.stream()
        .filter(beat -> beat.parameterVersion() == version)
        .mapToDouble(
            beat ->
                Math.abs(
                    beat.marks().qtMillis()
                        - Collections.min(
                                truth,
                                Comparator.comparingLong(
                                    t -> Math.abs(t.rMicros() - beat.rMicros())))
                            .marks()
                            .qtMillis()))
        .filter(Double::isFinite)
        .average()
        .orElseThrow();
  }

  private List<AuditEvent> events(String action) {
    return audit.stream().filter(event -> event.getAction().equals(action)).toList();
  }

  private AuditEvent awaitEvent(String action) {
    await(() -> !events(action).isEmpty());
    return events(action).get(0);
  }

  private static void await(Callable<Boolean> condition) {
    Awaitility.await().atMost(Duration.ofMinutes(3)).until(condition);
  }
}
