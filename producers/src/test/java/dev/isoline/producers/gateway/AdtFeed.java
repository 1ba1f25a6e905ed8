package dev.isoline.producers.gateway;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The gateway's ADT side on a mock producer, whose records it reads back as from the topics. */
final class AdtFeed {
  private static final Cluster CLUSTER = Cluster.inMemory();

  final MockProducer<String, byte[]> kafka =
      new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());

  /** Each record takes a millisecond from here. */
  private final long startMillis = System.currentTimeMillis();

  AdtResponder gateway() {
    return gateway(Map.of());
  }

  /** A gateway that has just started and knows only what the topics hold. */
  AdtResponder gateway(Map<String, String> settings) {
    var hl7 = Hl7Settings.of(Settings.of(settings));
    var names = new BedNames(hl7);
    var log = new MovementLog(names);
    var book = new StayBook();
    var read = new AtomicInteger();
    var admissions =
        new Admissions(
            new Publisher(CLUSTER, kafka),
            book,
            log,
            names,
            () -> {
              int from = read.getAndSet(kafka.history().size());
              records(Topic.MOVEMENTS, from).forEach(record -> log.accept(record.value()));
              for (Received<BedCommand> record : records(Topic.BEDS, from)) {
                book.acceptCommand(record);
                log.accept(record.value());
              }
              return CompletableFuture.completedFuture(null);
            },
            Duration.ofSeconds(30));
    var reader =
        new AdtReader(hl7, () -> Instant.ofEpochMilli(startMillis + kafka.history().size()));
    return new AdtResponder(admissions, reader, new SimpleMeterRegistry());
  }

  /** A command from the ward page, or from an earlier release. */
  void command(String bed, BedCommand.Builder command) {
    new Publisher(CLUSTER, kafka).send(Topic.BEDS, bed, command.build()).join();
  }

  List<Received<BedCommand>> commands() {
    return records(Topic.BEDS, 0);
  }

  StayBook stays() {
    var book = new StayBook();
    commands().forEach(book::acceptCommand);
    return book;
  }

  /** The patient in each bed that has one. */
  Map<String, String> beds() {
    Map<String, String> beds = new TreeMap<>();
    for (StayState stay : stays().all()) {
      if (stay.getAdmitted() && stay.getEndedMillis() == null) {
        beds.merge(stay.getBed(), stay.getPatientId(), (one, other) -> one + " and " + other);
      }
    }
    return beds;
  }

  private <V> List<Received<V>> records(Topic<V> topic, int from) {
    var history = kafka.history();
    List<Received<V>> records = new ArrayList<>();
    for (int offset = from; offset < history.size(); offset++) {
      var record = history.get(offset);
      if (record.topic().equals(CLUSTER.name(topic))) {
        records.add(
            new Received<>(
                record.key(),
                CLUSTER.decode(topic, record.value()),
                0,
                offset,
                startMillis + offset));
      }
    }
    return records;
  }
}
