package dev.isoline.topology;

import static dev.isoline.topology.Patients.inFives;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.records.Simulator;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.parameters.ParameterRecords;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.BeatEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Reads what each release stored about one simulated patient: every entry of the stores, and
 * records of the topics with the schemas that wrote them. {@code -Dstored.record=VERSION} writes
 * this release's folder; those of earlier releases are never changed.
 */
class StoredFormatsTest {

  private static final Path SAMPLES =
      Path.of(System.getProperty("isoline.root"), "topology/src/test/stored");
  private static final int RECORDED_SECONDS = 335;
  private static final Map<String, String> VALUES = Map.of("auto.t_off_shift", "4");

  @BeforeAll
  static void recordIfAsked(@TempDir Path folder) throws IOException {
    String release = System.getProperty("stored.record");
    if (release != null) {
      try (var driver = new Driver(folder)) {
        record(driver, Files.createDirectories(SAMPLES.resolve(release)));
      }
    }
  }

  static List<Path> releases() throws IOException {
    return list(SAMPLES);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void carriesOnFromTheStoredState(Path release, @TempDir Path folder) throws IOException {
    Map<String, byte[]> state = stateOf(release);
    assertThat(state).containsKeys("beds bed/a", "beds journal/0/a", "qrs a", "alert a");
    IntervalEvent before = read(release, Topic.INTERVALS).get(0);
    Simulator patient = new Simulator(1);
    patient.nextSeconds(RECORDED_SECONDS);

    try (var driver = new Driver(folder)) {
      driver.restartWith(state);
      driver.send(Topic.PARAMETERS, "default", read(release, Topic.PARAMETERS).get(0));
      driver.play("a", inFives(patient, 30));
      driver.command("a", Patients.command(BedAction.DISCHARGE));

      assertThat(driver.values(Topic.REJECTED)).isEmpty();
      IntervalEvent after = driver.values(Topic.INTERVALS).get(0);
      assertThat(after.getStartMicros()).isEqualTo(before.getEndMicros());
      assertThat(after.getBeats()).isCloseTo(before.getBeats(), within(2));
      assertThat(after.getQtcMillis()).isCloseTo(before.getQtcMillis(), within(20.0));
      assertThat(after.getBaseline().getTimeMicros())
          .isEqualTo(before.getBaseline().getTimeMicros());
      assertThat(after.getLimits()).isEqualTo(before.getLimits());
      assertThat(after.getStayId()).isEqualTo("stay-of-ann");
      assertThat(driver.values(Topic.ALERTS))
          .extracting(AlertEvent::getId)
          .containsOnly(read(release, Topic.ALERTS).get(0).getId());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void publishesTheStaysOfTheFirstReleaseWithTheirOpenAlerts(
      boolean commandsAreThere, @TempDir Path folder) throws IOException {
    Path release = SAMPLES.resolve("0.1.0");
    var commands = new StayBook();
    commands.acceptCommand(
        new Received<>("a", Patients.admit("ann").setPatientName("Ann").build(), 0, 0, 1000));
    commands.acceptCommand(new Received<>("a", Patients.strictLimits().build(), 0, 1, 2000));

    try (var driver = new Driver(folder)) {
      driver.releasedStays = commandsAreThere ? commands.all() : List.of();
      driver.restartWith(stateOf(release));
      driver.pass(Duration.ofSeconds(1));

      StayState stay = driver.stay("stay-of-ann");
      assertThat(stay.getBed()).isEqualTo("a");
      assertThat(stay.getPatientId()).isEqualTo("ann");
      assertThat(stay.getPatientName()).isEqualTo(commandsAreThere ? "Ann" : null);
      assertThat(Events.fromAvro(stay.getLimits())).isEqualTo(Patients.STRICT);
      assertThat(stay.getOpenAlerts())
          .extracting(AlertEvent::getId)
          .containsExactly(read(release, Topic.ALERTS).get(0).getId());
      assertThat(driver.values(Topic.ALERTS)).isEmpty();
      assertThat(driver.values(Topic.REJECTED)).isEmpty();
    }
  }

  private static Map<String, byte[]> stateOf(Path release) throws IOException {
    Map<String, byte[]> state = new HashMap<>();
    for (Path file : list(release.resolve("state"))) {
      String place = URLDecoder.decode(file.getFileName().toString(), StandardCharsets.UTF_8);
      state.put(place, Files.readAllBytes(file));
    }
    return state;
  }

  @ParameterizedTest
  @MethodSource("releases")
  void readsTheStoredRecords(Path release) throws IOException {
    assertThat(Chunks.fromAvro(read(release, Topic.SAMPLES).get(0)).length()).isEqualTo(250);
    BeatEvent beat = read(release, Topic.BEATS).get(0);
    assertThat(Events.fromAvro(beat).marks().qtMillis()).isBetween(330.0, 450.0);
    assertThat(Events.fromAvro(read(release, Topic.ALERTS).get(0)).evidence().limits())
        .isEqualTo(Patients.STRICT);
    assertThat(ParameterRecords.toSet(read(release, Topic.PARAMETERS).get(0)).toTexts())
        .containsAllEntriesOf(VALUES);
    BedCommand handover = read(release, Topic.BEDS).get(0);
    assertThat(Strips.fromAvro(handover.getBaseline()).qtcMillis()).isBetween(370.0, 450.0);
    assertThat(read(release, Topic.REJECTED).get(0).getPayload().get(0)).isEqualTo((byte) 42);
  }

  private static void record(Driver driver, Path release) throws IOException {
    var set =
        ParameterRecord.newBuilder().setScope("default").setVersion(1).setValues(VALUES).build();
    var signal = new Simulator(1).nextSeconds(RECORDED_SECONDS);
    driver.send(Topic.PARAMETERS, "default", set);
    driver.command("a", Patients.admit("ann"));
    driver.command("a", Patients.strictLimits());
    driver.play("a", signal.subList(0, RECORDED_SECONDS - 4));
    // A command takes a snapshot, and a second one drops the old slots: a short journal is enough.
    driver.command("a", Patients.strictLimits());
    driver.command("a", Patients.strictLimits());
    driver.play("a", signal.subList(RECORDED_SECONDS - 4, RECORDED_SECONDS));
    Path stores = Files.createDirectories(release.resolve("state"));
    for (Path old : list(stores)) {
      Files.delete(old);
    }
    for (Map.Entry<String, byte[]> entry : driver.state().entrySet()) {
      String name = URLEncoder.encode(entry.getKey(), StandardCharsets.UTF_8);
      Files.write(stores.resolve(name), entry.getValue());
    }
    write(release, Topic.SAMPLES, Chunks.toAvro(signal.get(0)));
    write(release, Topic.PARAMETERS, set);
    writeLatest(release, Topic.BEATS, driver);
    writeLatest(release, Topic.INTERVALS, driver);
    writeLatest(release, Topic.ALERTS, driver);
    driver.command("a", Patients.command(BedAction.TRANSFER).setToBed("b"));
    writeLatest(release, Topic.BEDS, driver);
    driver.sendBytes(Topic.SAMPLES, "a", new byte[] {42});
    writeLatest(release, Topic.REJECTED, driver);
  }

  private static <V> void writeLatest(Path release, Topic<V> topic, Driver driver)
      throws IOException {
    List<V> values = driver.values(topic);
    write(release, topic, values.get(values.size() - 1));
  }

  private static <V> void write(Path release, Topic<V> topic, V value) throws IOException {
    try (var out = new DataFileWriter<V>(new SpecificDatumWriter<>(topic.type()))) {
      out.create(topic.schema(), release.resolve(topic + ".avro").toFile()).append(value);
    }
  }

  private static <V> List<V> read(Path release, Topic<V> topic) throws IOException {
    List<V> values = new ArrayList<>();
    var file = release.resolve(topic + ".avro").toFile();
    try (var in = new DataFileReader<V>(file, new SpecificDatumReader<>(topic.type()))) {
      in.forEach(values::add);
    }
    return values;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
