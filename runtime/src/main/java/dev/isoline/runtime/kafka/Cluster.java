package dev.isoline.runtime.kafka;

import dev.isoline.runtime.registry.RestRegistry;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.registry.MemoryRegistry;
import dev.isoline.schemas.registry.SchemaRegistry;
import dev.isoline.schemas.topic.AvroSerde;
import dev.isoline.schemas.topic.Topic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Where the brokers and the registry are, and how to talk to them. It holds no connection itself
 * and is safe for many threads; the caller closes each client that it asks for.
 */
public final class Cluster {
  public static final Setting BOOTSTRAP =
      new Setting("bootstrap.servers", "127.0.0.1:9092", "Kafka brokers, as `host:port,...`.");
  public static final Setting REGISTRY = RestRegistry.URL;
  public static final Setting PREFIX =
      new Setting("topic.prefix", "", "Put before the name of every topic and group.");
  public static final Setting KAFKA =
      new Setting(
          "kafka.*", "", "Passed to every Kafka client, such as `kafka.security.protocol`.");
  public static final Setting PATIENCE =
      new Setting(
          "bootstrap.timeout", "8s", "How long a command waits for a first broker to answer.");

  public static final Setting PARTITIONS =
      new Setting(
          "topic.partitions",
          "12",
          "Partitions of each topic keyed by bed, when `ecg.samples` is first created.");
  public static final Setting REPLICATION =
      new Setting(
          "topic.replication",
          "",
          "Replicas of each new topic. Default: 3, or as many as there are brokers.");
  public static final Setting CREATE =
      new Setting(
          "topic.create",
          "true",
          "Whether `run` and `replay` create missing topics. If not, `topics` must have.");
  public static final Setting RETENTION =
      new Setting(
          "topic.retention.*",
          "",
          "How long a topic keeps records, such as `topic.retention.beds = 400d`, or `forever`.");
  public static final List<Setting> SETTINGS =
      Stream.of(
              List.of(
                  BOOTSTRAP, PATIENCE, KAFKA, PREFIX, PARTITIONS, REPLICATION, CREATE, RETENTION),
              RestRegistry.SETTINGS,
              PluggedSerde.SETTINGS)
          .flatMap(List::stream)
          .toList();

  private final Settings settings;
  private final SchemaRegistry registry;
  private final String prefix;
  private final PluggedSerde plugged;
  private final Map<String, AvroSerde<?>> serdes = new ConcurrentHashMap<>();

  public Cluster(Settings settings) {
    this(settings, new RestRegistry(settings));
  }

  public Cluster(Settings settings, SchemaRegistry registry) {
    this.settings = settings;
    this.registry = registry;
    plugged = new PluggedSerde(settings, registry);
    prefix = settings.text(PREFIX);
    if (!prefix.matches("[A-Za-z0-9._-]{0,100}")) {
      throw settings.refusal(PREFIX, "at most 100 letters, digits, dots, dashes or underscores");
    }
  }

  /** Names and serdes with no registry behind them, for code that runs without a broker. */
  public static Cluster inMemory() {
    return new Cluster(Settings.of(Map.of()), new MemoryRegistry());
  }

  public Settings settings() {
    return settings;
  }

  public SchemaRegistry registry() {
    return registry;
  }

  public String name(Topic<?> topic) {
    return prefixed(topic.baseName());
  }

  /** The real name of a group, an application or a transactional producer. */
  public String prefixed(String name) {
    return prefix + name;
  }

  /** The topology's consumer group, whose name also starts those of the changelog topics. */
  public String topologyGroup() {
    return prefixed("isoline-topology");
  }

  public String subject(Topic<?> topic) {
    return name(topic) + "-value";
  }

  /** Throws what {@link #encode} and {@link #decode} throw; null passes through both ways. */
  public <V> Serde<V> serde(Topic<V> topic) {
    return Serdes.serdeFrom(
        (name, value) -> value == null ? null : encode(topic, value),
        (name, bytes) -> bytes == null ? null : decode(topic, bytes));
  }

  /**
   * The value in the Confluent wire format.
   *
   * @throws dev.isoline.schemas.registry.RegistryUnavailableException on a topic's first use only
   */
  public <V> byte[] encode(Topic<V> topic, V value) {
    return plugged.encode(name(topic), value).orElseGet(() -> avro(topic).encode(value));
  }

  /**
   * The value that these bytes hold, in this release's schema.
   *
   * @throws UndecodableException when the bytes are at fault
   * @throws dev.isoline.schemas.registry.RegistryUnavailableException when they may be fine, but
   *     their schema id is new to this process and the registry does not answer
   */
  public <V> V decode(Topic<V> topic, byte @Nullable [] bytes) {
    return plugged
        .decode(name(topic), topic.type(), bytes)
        .orElseGet(() -> avro(topic).decode(bytes));
  }

  /** Learns a topic's schema id now, so that encoding never needs the registry afterwards. */
  public int schemaId(Topic<?> topic) {
    return avro(topic).id();
  }

  /** A new, changeable map of what every client needs: the brokers and the {@code kafka.*} keys. */
  public Map<String, Object> clientProperties() {
    Map<String, Object> properties = new HashMap<>();
    properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, settings.text(BOOTSTRAP));
    properties.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, "false");
    properties.putAll(settings.withPrefix("kafka."));
    return properties;
  }

  public Admin admin() {
    return Admin.create(clientProperties());
  }

  /** An idempotent producer that waits for all replicas. */
  public KafkaProducer<String, byte[]> producer(Map<String, ?> overrides) {
    Map<String, Object> properties = clientProperties();
    properties.put(ProducerConfig.ACKS_CONFIG, "all");
    properties.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, "true");
    properties.putAll(overrides);
    return new KafkaProducer<>(properties, new StringSerializer(), new ByteArraySerializer());
  }

  /** A consumer that sees committed records only and commits nothing by itself. */
  public KafkaConsumer<String, byte[]> consumer(Map<String, ?> overrides) {
    Map<String, Object> properties = clientProperties();
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    properties.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    properties.putAll(overrides);
    return new KafkaConsumer<>(properties, new StringDeserializer(), new ByteArrayDeserializer());
  }

  @SuppressWarnings("unchecked") // each entry was made for the topic of its name
  private <V> AvroSerde<V> avro(Topic<V> topic) {
    AvroSerde<?> serde = serdes.get(topic.baseName());
    if (serde == null) {
      serde =
          serdes.computeIfAbsent(
              topic.baseName(), name -> new AvroSerde<>(topic, subject(topic), registry));
    }
    return (AvroSerde<V>) serde;
  }
}
