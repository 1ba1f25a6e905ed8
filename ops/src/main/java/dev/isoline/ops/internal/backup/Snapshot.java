package dev.isoline.ops.internal.backup;

import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.kafka.TopicSetup;
import dev.isoline.runtime.stays.StayCommands;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.TopologyService;
import dev.isoline.topology.state.PatientStates;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A cluster's topics as a new cluster should start with them. Commands that have been decided are
 * left out, since {@code ecg.stays} has their outcome. In their place each bed gets a handover of
 * its stay, with its baseline, rules and open alerts, which works for any number of partitions.
 */
public final class Snapshot implements BackupFile.Source {
  /** These are large, and are measurements of signal that cannot be restored anyway. */
  static final List<Topic<?>> SIGNAL = List.of(Topic.SAMPLES, Topic.BEATS, Topic.INTERVALS);

  private static final int ATTEMPTS = 20;

  /** A bed with nobody admitted is taken to be out of use when its state is older than this. */
  private static final Duration IN_USE = Duration.ofMinutes(10);

  private final Cluster cluster;
  private final long takenMillis = System.currentTimeMillis();
  private final Map<String, Long> answeredOffsets = new HashMap<>();
  private final Map<String, BedCommand> ofEnded;
  private Map<String, StayState> stays;
  private Map<String, PatientStates.Saved> states = Map.of();
  private int unreadable;

  /** The services may be running. */
  public Snapshot(Cluster cluster) {
    this.cluster = cluster;
    Set<String> existing;
    try (var brokers = new Brokers(cluster)) {
      existing = new TopicSetup(cluster, brokers).existing();
    }
    stays = readStays();
    Object before = null;
    // A bed's state counts only if its stay and alerts were the same before and after reading it.
    for (int attempt = 0; !summary(stays).equals(before); attempt++) {
      if (attempt == ATTEMPTS) {
        throw new IllegalStateException(
            "the stays changed during every attempt to read them; try again");
      }
      before = summary(stays);
      states = PatientStates.read(cluster, TopologyService.groupId(cluster), existing);
      stays = readStays();
    }
    ofEnded = PatientStates.ofEnded(cluster, TopologyService.groupId(cluster), existing);
    stays
        .values()
        .forEach(
            stay ->
                answeredOffsets.merge(stay.getCommandBed(), stay.getCommandOffset(), Math::max));
  }

  /** Writes everything but the signal's topics and the rejected records. */
  public void backUp(Path file) throws IOException {
    write(
        file,
        Topic.ALL.stream()
            .filter(topic -> !SIGNAL.contains(topic) && !topic.equals(Topic.REJECTED))
            .toList(),
        this);
  }

  /** How many records were left out because they cannot be decoded. */
  public int unreadable() {
    return unreadable;
  }

  void write(Path file, List<Topic<?>> topics, BackupFile.Source source) throws IOException {
    try (var brokers = new Brokers(cluster)) {
      BackupFile.write(file, topics, source, Restore.intervalsId(cluster, brokers));
    }
  }

  Collection<StayState> stays() {
    return stays.values();
  }

  @Override
  public void read(Topic<?> topic, Consumer<KeptRecord> each) {
    if (topic.equals(Topic.STAYS)) {
      List<StayState> present = present();
      stays.values().stream()
          .filter(stay -> stay.getStatus() != StayStatus.IN_BED || present.contains(stay))
          .forEach(
              stay ->
                  each.accept(new KeptRecord(topic, stay.getId(), takenMillis, unanswered(stay))));
    } else if (topic.equals(Topic.BEDS)) {
      readCommands(each);
    } else {
      new Follower(cluster, "backup")
          .follow(
              topic,
              Start.BEGINNING,
              read ->
                  each.accept(
                      new KeptRecord(topic, read.key(), read.timestampMillis(), read.value())))
          .onDeleted(topic, key -> each.accept(new KeptRecord(topic, key, takenMillis, null)))
          .onUndecodable((same, read) -> unreadable++)
          .readToEnd();
    }
  }

  /** The stay that has each bed, in the order of arrival: a partition is read in its own order. */
  List<StayState> present() {
    var byBed =
        stays.values().stream()
            .filter(stay -> stay.getStatus() == StayStatus.IN_BED)
            .collect(Collectors.groupingBy(StayState::getBed));
    return byBed.entrySet().stream()
        .map(bed -> StayRecords.present(bed.getKey(), bed.getValue()))
        .sorted(Comparator.comparingLong(StayState::getSinceMillis))
        .toList();
  }

  /**
   * It is dated to the stay's arrival, so that the topology reads it before the waiting samples.
   */
  static KeptRecord handover(StayState stay, UnaryOperator<BedCommand.Builder> more) {
    var command =
        BedCommands.of(BedAction.HANDOVER, "restore")
            .setFromBed(stay.getBed())
            .setStayId(StayRecords.idInResults(stay))
            .setPatientId(stay.getPatientId())
            .setLimits(stay.getLimits())
            .setStay(unanswered(stay));
    return new KeptRecord(
        Topic.BEDS, stay.getBed(), Math.max(1, stay.getSinceMillis()), more.apply(command).build());
  }

  private void readCommands(Consumer<KeptRecord> each) {
    List<KeptRecord> waiting = new ArrayList<>();
    Map<Integer, Long> doneOffsets = doneOffsets();
    new Follower(cluster, "backup")
        .follow(
            Topic.BEDS,
            Start.BEGINNING,
            read -> {
              BedCommand command = read.value();
              var record = new KeptRecord(Topic.BEDS, read.key(), read.timestampMillis(), command);
              boolean changesStays = StayCommands.changesStays(command);
              boolean done =
                  changesStays
                      ? read.offset() <= answeredOffsets.getOrDefault(read.key(), -1L)
                      : read.offset() < doneOffsets.getOrDefault(read.partition(), 0L);
              if (!isValid(read)) {
                return;
              }
              if (!done) {
                waiting.add(record);
              } else if (!changesStays) {
                each.accept(record);
              } else if (command.getLabel() != null) {
                each.accept(
                    record.with(
                        BedCommands.of(BedAction.LABEL, command.getActor())
                            .setAtMillis(command.getAtMillis())
                            .setLabel(command.getLabel())
                            .build()));
              }
            })
        .onUndecodable((topic, read) -> unreadable++)
        .readToEnd();
    if (stays.isEmpty()
        && waiting.stream()
            .anyMatch(
                record ->
                    record.value() instanceof BedCommand command
                        && command.getAction() == BedAction.HANDOVER)) {
      throw new IllegalStateException("ecg.stays is empty; run this release's topology first");
    }
    present()
        .forEach(stay -> each.accept(handover(stay, command -> command.setCarried(carried(stay)))));
    stays.values().stream()
        .filter(this::mayBeTakenUp)
        .forEach(stay -> each.accept(handover(stay, command -> withHeld(stay, command))));
    waiting.forEach(each);
  }

  /** A patient may come back from another unit, or be half way through a swap. */
  private boolean mayBeTakenUp(StayState stay) {
    Long endedMillis = stay.getEndedMillis();
    return stay.getAdmitted()
        && endedMillis != null
        && (endedMillis > takenMillis - StayRecords.ENDED_KEPT.toMillis()
            || !stay.getOpenAlerts().isEmpty());
  }

  private BedCommand.Builder withHeld(StayState ended, BedCommand.Builder handover) {
    BedCommand held = ofEnded.get(ended.getId());
    return held == null
        ? handover
        : handover.setCarried(held.getCarried()).setBaseline(held.getBaseline());
  }

  private Map<Integer, Long> doneOffsets() {
    Map<Integer, Long> offsets = new HashMap<>();
    try (var brokers = new Brokers(cluster)) {
      brokers
          .await(
              brokers
                  .admin()
                  .listConsumerGroupOffsets(TopologyService.groupId(cluster))
                  .partitionsToOffsetAndMetadata())
          .forEach(
              (place, done) -> {
                if (done != null && place.topic().equals(cluster.name(Topic.BEDS))) {
                  offsets.put(place.partition(), done.offset());
                }
              });
    }
    return offsets;
  }

  private Map<String, ByteBuffer> carried(StayState stay) {
    PatientStates.Saved saved = states.get(stay.getBed());
    boolean wanted =
        saved != null
            && (stay.getAdmitted()
                || !stay.getOpenAlerts().isEmpty()
                || saved.atMillis() > takenMillis - IN_USE.toMillis());
    return saved != null && wanted ? saved.byStage() : Map.of();
  }

  /** Offsets in the old {@code ecg.beds} mean nothing in the new one. */
  private static StayState unanswered(StayState stay) {
    return StayState.newBuilder(stay).setCommandOffset(-1).build();
  }

  private Map<String, StayState> readStays() {
    Map<String, StayState> latest = new LinkedHashMap<>();
    new Follower(cluster, "backup")
        .follow(Topic.STAYS, Start.BEGINNING, read -> latest.put(read.key(), read.value()))
        .onDeleted(Topic.STAYS, latest::remove)
        .readToEnd();
    return latest;
  }

  private static Set<List<Object>> summary(Map<String, StayState> stays) {
    return stays.values().stream()
        .filter(stay -> stay.getStatus() != StayStatus.ENDED)
        .map(
            stay ->
                List.<Object>of(
                    stay.getId(),
                    stay.getBed(),
                    stay.getStatus(),
                    stay.getOpenAlerts().stream()
                        .map(AlertEvent::getId)
                        .collect(Collectors.toSet())))
        .collect(Collectors.toSet());
  }

  /** The topology has put an invalid command on {@code ecg.rejected}, and nothing acts on it. */
  private static boolean isValid(Received<BedCommand> command) {
    try {
      StayCommands.check(command.key(), command.value());
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
