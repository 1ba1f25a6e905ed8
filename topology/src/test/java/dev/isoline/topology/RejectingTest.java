package dev.isoline.topology;

import static dev.isoline.topology.Patients.inFives;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.engine.Models;
import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RejectingTest {

  private Driver driver;

  @BeforeEach
  void open(@TempDir Path folder) {
    driver = new Driver(folder, Cluster.inMemory(), Models.SHIPPED, 2);
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void passesBadChunksOnWithTheirBytesAndAReasonAndStoresNothing() {
    assertRejected("a", "hello".getBytes(UTF_8), "wire format");
    assertRejected("a", new byte[] {0, 0, 0, 3, 9, 1}, "no Avro schema with id");
    assertRejected("a", changed(chunk -> chunk.setRateHz(12)), "rate 12 Hz is outside 100 to 2000");
    assertRejected("a", changed(chunk -> chunk.setBytesPerSample(3)), "neither 2 nor 4");
    assertRejected("a", changed(chunk -> chunk.setLeads(List.of())), "0 leads");
    assertRejected(
        "a",
        changed(chunk -> chunk.getLeads().get(0).setSamples(ByteBuffer.allocate(7))),
        "no whole number");
    assertRejected(null, changed(chunk -> {}), "no key");
    assertRejected(" ", changed(chunk -> {}), "bed id");
    assertRejected("a\nb", changed(chunk -> {}), "control characters");
    driver.sendBytes(Topic.SAMPLES, "a", null);

    assertThat(latest().getReason()).contains("no value");
    assertThat(driver.stateOfBeds()).isEmpty();
  }

  @Test
  void readsASchemaIdFromItsHeaderAndDoesNotPassThatHeaderOn() {
    byte[] whole = changed(chunk -> chunk.setRateHz(12));
    var split = new TestRecord<>("a".getBytes(UTF_8), Arrays.copyOfRange(whole, 5, whole.length));
    split.headers().add("__value_schema_id", Arrays.copyOf(whole, 5)).add("trace", new byte[1]);

    driver.sendRecord(Topic.SAMPLES, split);

    assertThat(latest().getReason()).contains("12 Hz");
    assertThat(latest().getPayload()).isEqualTo(ByteBuffer.wrap(whole));
    assertThat(driver.records(Topic.REJECTED).get(0).headers())
        .extracting(header -> header.key())
        .containsExactly("trace");
  }

  @Test
  void keepsARejectionSmallEnoughForItsTopic() {
    var huge = new TestRecord<>(new byte[900_000], new byte[3 << 20]);
    huge.headers().add("trace", new byte[900_000]);

    driver.sendRecord(Topic.SAMPLES, huge);

    TestRecord<String, byte[]> said = driver.records(Topic.REJECTED).get(0);
    assertThat(said.key().length() + said.value().length).isLessThan(600_000);
    assertThat(said.headers()).isEmpty();
    assertThat(latest().getPayloadBytes()).isEqualTo(3 << 20);
  }

  @Test
  void rejectsTheChunkThatWasLateAndNotTheOneThatShowedIt() {
    List<Chunk> signal = new Simulator(1).nextSeconds(15);
    Chunk stray = new Simulator(2).startingAt(-3_600_000_000L).next(250);

    driver.play("a", signal.subList(0, 3));
    driver.play("a", List.of(stray));
    driver.play("a", signal.subList(3, 15));

    assertThat(driver.records(Topic.REJECTED)).hasSize(1);
    assertThat(latest().getPayload())
        .isEqualTo(ByteBuffer.wrap(driver.cluster.encode(Topic.SAMPLES, Chunks.toAvro(stray))));
  }

  @Test
  void rejectsBedsBeyondTheLimitUntilOneLeaves() {
    List<Chunk> signal = inFives(new Simulator(1), 10);
    List.of("a", "b", "c").forEach(bed -> driver.play(bed, signal.subList(0, 1)));
    assertThat(latest().getReason()).contains("topology.max.beds");

    driver.command("a", Patients.command(BedAction.DISCHARGE));
    List.of("b", "c").forEach(bed -> driver.play(bed, signal.subList(1, 2)));

    assertThat(driver.records(Topic.REJECTED)).extracting(TestRecord::key).containsExactly("c");
  }

  @Test
  void rejectsIncompleteCommandsAndChangesNothing() {
    var limits = Patients.strictLimits();
    limits.getLimits().setQtcHighMillis(5);
    driver.command("a", limits);
    driver.command("a", Patients.command(BedAction.TRANSFER));
    driver.command("a", Patients.command(BedAction.TRANSFER).setToBed("a"));
    driver.command("a", Patients.command(BedAction.ACKNOWLEDGE).setAlertId("a:fire:1"));
    driver.command("a", Patients.command(BedAction.UNKNOWN));

    assertThat(driver.values(Topic.REJECTED))
        .hasSize(5)
        .allSatisfy(rejected -> assertThat(rejected.getTopic()).isEqualTo("ecg.beds"));
    assertThat(driver.stateOfBeds()).isEmpty();
  }

  private void assertRejected(String key, byte[] value, String reason) {
    driver.records(Topic.REJECTED).clear();
    driver.sendBytes(Topic.SAMPLES, key, value);
    assertThat(driver.records(Topic.REJECTED)).extracting(TestRecord::key).containsExactly(key);
    assertThat(latest().getReason()).contains(reason);
    assertThat(latest().getPayload()).isEqualTo(ByteBuffer.wrap(value));
    assertThat(latest().getTopic()).isEqualTo("ecg.samples");
  }

  private byte[] changed(Consumer<SampleChunk> change) {
    SampleChunk chunk = Chunks.toAvro(new Simulator(1).next(250));
    change.accept(chunk);
    return driver.cluster.encode(Topic.SAMPLES, chunk);
  }

  private RejectedRecord latest() {
    List<RejectedRecord> all = driver.values(Topic.REJECTED);
    return all.get(all.size() - 1);
  }
}
