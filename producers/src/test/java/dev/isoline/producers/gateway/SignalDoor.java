package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.signal.DeviceBook;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.topic.Topic;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The gateway's way in for signal, wired as in the service, with a clock that the test moves. */
final class SignalDoor implements InstantSource {
  private static final Cluster CLUSTER = Cluster.inMemory();

  final StayBook stays = new StayBook();
  final DeviceBook devices = new DeviceBook(stays);
  final ChunkLedger ledger = new ChunkLedger(this);
  final MockProducer<String, byte[]> kafka;
  final BedRouter router;
  final SampleIntake intake;
  volatile boolean booksRead = true;
  volatile Instant now = Instant.parse("2026-03-01T08:00:00Z");

  SignalDoor(int megabytes) {
    this(
        new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer()),
        megabytes);
  }

  SignalDoor(MockProducer<String, byte[]> kafka, int megabytes) {
    this.kafka = kafka;
    var budget = new SignalBudget((long) megabytes << 20, Integer.MAX_VALUE);
    router = new BedRouter(stays, devices, budget, ledger, this, () -> booksRead);
    intake =
        new SampleIntake(new Publisher(CLUSTER, kafka), router, ledger, new SimpleMeterRegistry());
  }

  @Override
  public Instant instant() {
    return now;
  }

  /** The answers to an HL7 message. */
  List<Hl7Message> answer(byte[] message, Map<String, String> settings) {
    var hl7 = Hl7Settings.of(Settings.of(settings));
    var responder =
        new WaveformResponder(intake, router, new BedNames(hl7), hl7, Duration.ofMinutes(1));
    try {
      return responder.answer(Hl7Message.parse(message)).stream().map(Hl7Message::parse).toList();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  <V> List<V> written(Topic<V> topic, String bed) {
    return kafka.history().stream()
        .filter(record -> record.topic().equals(topic.baseName()) && record.key().equals(bed))
        .map(record -> CLUSTER.decode(topic, record.value()))
        .toList();
  }
}
