package dev.isoline.producers.gateway;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The gateway's ADT side on a mock producer, whose records it reads back as from the topic. */
final class AdtFeed {
  private static final Cluster CLUSTER = Cluster.inMemory();

  final MockProducer<String, byte[]> kafka =
      new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());

  /** A gateway that has just started and knows only what the topic holds. */
  AdtResponder gateway(String... units) {
    var occupancy = new Occupancy();
    var admissions =
        new Admissions(
            new Publisher(CLUSTER, kafka),
            occupancy,
            () -> {
              commands().forEach(occupancy::apply);
              return CompletableFuture.completedFuture(null);
            },
            Duration.ofSeconds(30));
    return new AdtResponder(admissions, List.of(units), new SimpleMeterRegistry());
  }

  List<Received<BedCommand>> commands() {
    List<Received<BedCommand>> commands = new ArrayList<>();
    for (var record : kafka.history()) {
      if (record.topic().equals(CLUSTER.name(Topic.BEDS))) {
        BedCommand command = CLUSTER.decode(Topic.BEDS, record.value());
        commands.add(new Received<>(record.key(), command, 0, commands.size(), commands.size()));
      }
    }
    return commands;
  }
}
