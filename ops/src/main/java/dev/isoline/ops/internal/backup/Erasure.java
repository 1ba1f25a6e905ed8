package dev.isoline.ops.internal.backup;

import dev.isoline.ops.internal.ExitStatus;
import dev.isoline.runtime.kafka.Brokers;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.TopicSetup;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.ModelRecord;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.topic.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;

/**
 * Erases stays from every topic that can hold a patient's identifier, name or notes. Kafka cannot
 * delete single records, so those topics are backed up without the stays, and then restored.
 */
public final class Erasure {
  private final Cluster cluster;
  private final Snapshot snapshot;
  private final List<StayState> stays;
  private final ErasedStays filter;
  private final Map<TopicPartition, Long> ends;
  private final Map<Topic<?>, Integer> dropped = new LinkedHashMap<>();
  private final Map<Topic<?>, Integer> changed = new LinkedHashMap<>();
  private final List<ModelRecord> models = new ArrayList<>();
  private long firstCorrectionMillis = Long.MAX_VALUE;

  /** Finds the stays. It refuses one that has not ended. */
  public Erasure(Cluster cluster, Predicate<StayState> chosen) {
    this.cluster = cluster;
    try (var restore = new Restore(cluster)) {
      ends = restore.ends(topics());
    }
    snapshot = new Snapshot(cluster);
    stays = MergedPatients.withEarlier(snapshot.stays(), chosen);
    for (StayState stay : stays) {
      if (stay.getStatus() != StayStatus.ENDED) {
        throw new SettingException(
            "the patient is still in bed " + stay.getBed() + "; discharge them first");
      }
    }
    filter = new ErasedStays(snapshot.stays(), stays);
  }

  public List<StayState> stays() {
    return stays;
  }

  /** Only counts what would be erased. The services may be running. */
  public void rehearse() {
    topics().forEach(topic -> read(topic, kept -> {}));
  }

  /** The spool file holds all that is kept, for as long as the topics do not. */
  public void carryOut(Path spool) throws IOException {
    if (Files.exists(spool)) {
      throw new SettingException(
          spool + " is left from an erasure that failed; " + howToFinish(spool));
    }
    try (var restore = new Restore(cluster)) {
      restore.requireStopped();
      snapshot.write(spool, topics(), this::read);
      var kept = new BackupFile(spool);
      if (!restore.ends(topics()).equals(ends)) {
        Files.delete(spool);
        throw new IllegalStateException(
            "something still writes to the topics; stop every service first");
      }
      try {
        restore.from(kept, true);
      } catch (RuntimeException e) {
        throw new IllegalStateException(
            ExitStatus.oneLine(e) + "; before starting any service, " + howToFinish(spool), e);
      }
    }
    Files.delete(spool);
  }

  /** A line for each topic that had records of the stays. */
  public List<String> counts() {
    return topics().stream()
        .filter(topic -> dropped.containsKey(topic) || changed.containsKey(topic))
        .map(
            topic ->
                "%s: %d removed, %d blanked out"
                    .formatted(
                        cluster.name(topic),
                        dropped.getOrDefault(topic, 0),
                        changed.getOrDefault(topic, 0)))
        .toList();
  }

  /** What is left of the stays afterwards, and why. */
  public List<String> remains() {
    List<String> lines = new ArrayList<>();
    Instant last =
        Instant.ofEpochMilli(
            stays.stream()
                .mapToLong(stay -> Objects.requireNonNullElse(stay.getEndedMillis(), 0L))
                .max()
                .orElse(0));
    try (var brokers = new Brokers(cluster)) {
      for (Topic<?> topic : Snapshot.SIGNAL) {
        String until =
            new TopicSetup(cluster, brokers)
                .retention(topic)
                .map(kept -> "until about " + last.plus(kept).truncatedTo(ChronoUnit.HOURS))
                .orElse("for ever, by its retention");
        lines.add(
            cluster.name(topic)
                + " keeps the signal or its measurements "
                + until
                + ". They are filed by bed, and name no patient.");
      }
    }
    if (filter.idsNamePatients()) {
      lines.add(
          "But the sender of the admission put the patient's identifier in its id, which "
              + cluster.name(Topic.INTERVALS)
              + " repeats.");
    }
    models.stream()
        .filter(model -> model.getCorrectionsUntilMillis() >= firstCorrectionMillis)
        .forEach(
            model ->
                lines.add(
                    "Model "
                        + model.getId()
                        + " was tuned while these corrections were kept. Its weights stay; later tuning cannot use them."));
    if (snapshot.unreadable() > 0) {
      lines.add(
          snapshot.unreadable()
              + " records that cannot be decoded are removed too, whoever they were about.");
    }
    lines.add("Each topology's state folder keeps its copy until that instance starts again.");
    lines.add("Earlier backups, exports and what receivers were sent are out of Isoline's reach.");
    return lines;
  }

  private void read(Topic<?> topic, Consumer<KeptRecord> each) {
    snapshot.read(
        topic,
        record -> {
          Optional<KeptRecord> kept = filter.apply(record);
          kept.ifPresent(each);
          if (!kept.equals(Optional.of(record))) {
            (kept.isEmpty() ? dropped : changed).merge(topic, 1, Integer::sum);
          }
          if (record.value() instanceof ModelRecord model) {
            models.add(model);
          } else if (kept.isEmpty() && record.value() instanceof Correction correction) {
            firstCorrectionMillis = Math.min(firstCorrectionMillis, correction.getAtMillis());
          }
        });
  }

  private static String howToFinish(Path spool) {
    return "run 'isoline restore --replace " + spool + "', then delete that file";
  }

  /** The alerts come first, since other records name them. */
  private static List<Topic<?>> topics() {
    return Topic.ALL.stream()
        .filter(topic -> !Snapshot.SIGNAL.contains(topic))
        .sorted(Comparator.comparing(topic -> !topic.equals(Topic.ALERTS)))
        .toList();
  }
}
