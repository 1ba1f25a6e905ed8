package dev.isoline.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.engine.Models;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.parameters.ActiveSets;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.flow.TopologyMetrics;
import dev.isoline.topology.internal.flow.Wiring;
import dev.isoline.topology.internal.parameters.RefusedSet;
import dev.isoline.topology.internal.runtime.ListeningClock;
import dev.isoline.topology.internal.runtime.WaitingCodec;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;

/** The real topology in Kafka's test driver, with a listening clock that the test moves. */
final class Driver implements ListeningClock, AutoCloseable {

  static final List<String> STORES =
      List.of(
          "stays",
          "beds",
          "order",
          "baseline",
          "qrs",
          "delineate",
          "track",
          "window",
          "backfill",
          "alert");

  final Cluster cluster;
  final List<RefusedSet> refusals = new ArrayList<>();
  List<StayState> releasedStays = List.of();
  final SimpleMeterRegistry meters = new SimpleMeterRegistry();

  /** Takes effect at the next restart. */
  long budgetBytes = 680L << 20;

  private final Path folder;
  private final Models models;
  private final int maxBeds;
  private final Map<Topic<?>, List<TestRecord<String, byte[]>>> outputs = new HashMap<>();
  private TopologyTestDriver driver;
  private Instant wall = Instant.now();
  private long nowMillis;
  private long processedMillis;

  Driver(Path folder) {
    this(folder, Cluster.inMemory(), Models.SHIPPED, 100);
  }

  Driver(Path folder, Cluster cluster, Models models, int maxBeds) {
    this.folder = folder;
    this.cluster = cluster;
    this.models = models;
    this.maxBeds = maxBeds;
    driver = open();
  }

  void play(String bed, Iterable<Chunk> chunks) {
    chunks.forEach(chunk -> send(Topic.SAMPLES, bed, Chunks.toAvro(chunk)));
  }

  void endRecording(String bed) {
    send(Topic.SAMPLES, bed, Chunks.endOfRecording());
  }

  void command(String bed, BedCommand.Builder command) {
    send(Topic.BEDS, bed, command.build());
  }

  void publish(String key, String scope, long version, Map<String, String> values) {
    send(
        Topic.PARAMETERS,
        key,
        ParameterRecord.newBuilder().setScope(scope).setVersion(version).setValues(values).build());
  }

  <V> void send(Topic<V> topic, String key, V value) {
    sendBytes(topic, key, cluster.encode(topic, value));
  }

  void sendBytes(Topic<?> topic, String key, byte[] value) {
    sendRecord(topic, new TestRecord<>(key == null ? null : key.getBytes(UTF_8), value));
  }

  void sendRecord(Topic<?> topic, TestRecord<byte[], byte[]> record) {
    var bytes = new ByteArraySerializer();
    driver
        .createInputTopic(cluster.name(topic), bytes, bytes, wall, Duration.ZERO)
        .pipeInput(record);
  }

  /** Time passes with everything processed. */
  void pass(Duration time) {
    processedMillis = nowMillis + time.toMillis();
    passWithBacklog(time);
  }

  /** Time passes while chunks wait to be read. */
  void passWithBacklog(Duration time) {
    nowMillis += time.toMillis();
    wall = wall.plus(time);
    driver.advanceWallClockTime(time);
  }

  /** Time passes while Kafka is out of reach. */
  void passUnheard(Duration time) {
    wall = wall.plus(time);
    driver.advanceWallClockTime(time);
  }

  /** Everything that the topic has got so far. */
  List<TestRecord<String, byte[]>> records(Topic<?> topic) {
    var all = outputs.computeIfAbsent(topic, unused -> new ArrayList<>());
    all.addAll(
        driver
            .createOutputTopic(
                cluster.name(topic), new StringDeserializer(), new ByteArrayDeserializer())
            .readRecordsToList());
    return all;
  }

  <V> List<V> values(Topic<V> topic) {
    return records(topic).stream().map(record -> cluster.decode(topic, record.value())).toList();
  }

  <V> List<V> values(Topic<V> topic, String bed) {
    return records(topic).stream()
        .filter(record -> bed.equals(record.key()))
        .map(record -> cluster.decode(topic, record.value()))
        .toList();
  }

  /** A bed's beats and then its windows, in a form that {@link #comparable} gives too. */
  List<Object> results(String bed) {
    return Stream.<Object>concat(
            values(Topic.BEATS, bed).stream(), values(Topic.INTERVALS, bed).stream())
        .toList();
  }

  static List<Object> comparable(String bed, List<Event> events) {
    List<Object> beats = new ArrayList<>();
    List<Object> windows = new ArrayList<>();
    for (Event event : events) {
      if (event instanceof Beat beat) {
        beats.add(Events.toAvro(bed, beat));
      } else if (event instanceof Window window) {
        windows.add(Events.toAvro(bed, window));
      }
    }
    beats.addAll(windows);
    return beats;
  }

  /** Every stored entry, by the store's name, a space and the key. */
  Map<String, byte[]> state() {
    Map<String, byte[]> state = new TreeMap<>();
    for (String name : STORES) {
      try (var entries = store(name).all()) {
        entries.forEachRemaining(
            entry -> state.put(name + " " + new String(entry.key.get(), UTF_8), entry.value));
      }
    }
    return state;
  }

  /** The same, without what every partition stores even if it has no beds. */
  Map<String, byte[]> stateOfBeds() {
    Map<String, byte[]> state = state();
    state.keySet().removeIf(place -> place.matches("stays (in-use|schema/.*)"));
    return state;
  }

  /** The latest record of a stay. */
  StayState stay(String id) {
    List<StayState> all = values(Topic.STAYS, id);
    return all.get(all.size() - 1);
  }

  /** Loses all memory and the parameters, and carries on from the stores as they are. */
  void crash() {
    restartWith(state());
  }

  void restartWith(Map<String, byte[]> state) {
    List.of(
            Topic.BEATS,
            Topic.INTERVALS,
            Topic.ALERTS,
            Topic.REJECTED,
            Topic.BEDS,
            Topic.STAYS,
            Topic.AUDIT)
        .forEach(this::records);
    driver.close();
    driver = open();
    state.forEach(
        (place, value) -> {
          String[] parts = place.split(" ", 2);
          store(parts[0]).put(Bytes.wrap(parts[1].getBytes(UTF_8)), value);
        });
  }

  /** An estimate of the heap that the beds take. */
  long heapBytes() {
    return Footprint.ofBedsIn(driver, models);
  }

  double beds(String state) {
    return meters.get("isoline.topology.beds").tag("state", state).gauge().value();
  }

  @Override
  public long nowMillis(int partition) {
    return nowMillis;
  }

  @Override
  public long processedMillis(int partition) {
    return processedMillis;
  }

  @Override
  public int partitions() {
    return 1;
  }

  @Override
  public void close() {
    driver.close();
  }

  private KeyValueStore<Bytes, byte[]> store(String name) {
    return driver.getKeyValueStore(name);
  }

  private TopologyTestDriver open() {
    meters.clear();
    var metrics = new TopologyMetrics(meters);
    var codec = new WaitingCodec(cluster);
    var wiring =
        new Wiring(
            codec,
            models,
            new ActiveSets(),
            refusals::add,
            this,
            metrics,
            new SignalBudget(budgetBytes, maxBeds),
            partition -> releasedStays);
    var properties = new Properties();
    properties.put(
        StreamsConfig.STATE_DIR_CONFIG, folder.resolve(UUID.randomUUID().toString()).toString());
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    return new TopologyTestDriver(MonitoringTopology.build(wiring), properties, wall);
  }
}
