package dev.isoline.topology.settings;

import static org.apache.kafka.streams.StreamsConfig.consumerPrefix;
import static org.apache.kafka.streams.StreamsConfig.mainConsumerPrefix;
import static org.apache.kafka.streams.StreamsConfig.producerPrefix;
import static org.apache.kafka.streams.StreamsConfig.topicPrefix;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.SettingException;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.signal.SignalBudget;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The topology's settings, and the Kafka Streams configuration that they give. */
public final class StreamsSettings {

  public static final Setting STATE_DIR =
      new Setting(
          "topology.state.dir",
          "",
          "Folder of the local copy of the state, one for each instance. Default: `isoline-state`"
              + " in the temporary folder.");
  public static final Setting THREADS =
      new Setting("topology.threads", "1", "Processing threads of this instance.");
  public static final Setting STANDBY_REPLICAS =
      new Setting(
          "topology.standby.replicas", "1", "Other instances that keep a copy of a bed's state.");
  public static final Setting COMMIT_INTERVAL =
      new Setting(
          "topology.commit.interval", "100ms", "How often results are committed and can be seen.");
  public static final Setting ROCKSDB_MEGABYTES =
      new Setting(BoundedRocksDb.MEGABYTES, "128", "Memory outside the heap for all state stores.");
  public static final Setting MAX_BEDS =
      new Setting(
          "topology.max.beds",
          "5000",
          "Beds that this instance measures at once; the chunks of further beds are rejected.");
  public static final Setting STREAMS =
      new Setting(
          "topology.streams.*",
          "",
          "Passed to Kafka Streams, such as `topology.streams.max.warmup.replicas`.");
  public static final List<Setting> SETTINGS =
      List.of(
          STATE_DIR,
          THREADS,
          STANDBY_REPLICAS,
          COMMIT_INTERVAL,
          ROCKSDB_MEGABYTES,
          MAX_BEDS,
          SignalBudget.MEGABYTES,
          STREAMS);

  /** Room for a stage's state with twelve leads and several long chunks held out of order. */
  public static final int MAX_STATE_BYTES = 15 << 20;

  private static final String STREAMS_PREFIX = "topology.streams.";
  private static final int MAX_RECORD_BYTES = MAX_STATE_BYTES + (1 << 20);

  /** Compaction skips the newest segment, and a restore reads whatever compaction has left. */
  private static final int CHANGELOG_SEGMENT_BYTES = 32 << 20;

  private StreamsSettings() {}

  /** The settings of an only instance that shares its process with the broker. */
  public static Map<String, String> besideTheBroker(Path stateDir) {
    return Map.of(
        STATE_DIR.key(),
        stateDir.toString(),
        // A fixed member takes its beds back at once, even after being killed.
        STREAMS_PREFIX + mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG),
        "only",
        // A batch that overtakes a retried one is harmless, but the broker logs it as an error.
        STREAMS_PREFIX + producerPrefix(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION),
        "1");
  }

  /** Exactly-once processing under this application id. */
  public static Properties properties(Cluster cluster, Settings settings, String applicationId) {
    Properties properties = new Properties();
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    properties.put(StreamsConfig.STATE_DIR_CONFIG, stateDir(settings));
    properties.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.integer(THREADS, 1, 256));
    properties.put(
        StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, settings.integer(STANDBY_REPLICAS, 0, 8));
    properties.put(
        StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, settings.duration(COMMIT_INTERVAL).toMillis());
    properties.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    properties.put(ROCKSDB_MEGABYTES.key(), settings.integer(ROCKSDB_MEGABYTES, 16, 1 << 20));
    properties.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
    properties.put(StreamsConfig.POLL_MS_CONFIG, 20);
    properties.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    properties.put(StreamsConfig.TOPOLOGY_DESCRIPTION_PUSH_ENABLED_CONFIG, false);
    if (settings.optional(Cluster.REPLICATION).isPresent()) {
      int replicas = settings.integer(Cluster.REPLICATION, 1, Short.MAX_VALUE);
      properties.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, replicas);
      properties.put(topicPrefix(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG), replicas >= 3 ? 2 : 1);
    }
    properties.put(topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG), MAX_RECORD_BYTES);
    properties.put(topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), CHANGELOG_SEGMENT_BYTES);
    properties.put(producerPrefix(ProducerConfig.MAX_REQUEST_SIZE_CONFIG), MAX_RECORD_BYTES);
    properties.put(producerPrefix(ProducerConfig.BATCH_SIZE_CONFIG), 64 << 10);
    properties.put(consumerPrefix(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG), 100);
    // A dead instance's beds go unmeasured for one session; Kafka's own default is 45 s.
    properties.put(mainConsumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG), 10_000);
    properties.put(mainConsumerPrefix(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG), 1_000);
    properties.putAll(cluster.clientProperties());
    properties.putAll(settings.withPrefix(STREAMS_PREFIX));
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
    try {
      StreamsConfig.configDef().parse(properties);
    } catch (ConfigException e) {
      throw new SettingException("Kafka Streams settings: " + e.getMessage());
    }
    return properties;
  }

  private static String stateDir(Settings settings) {
    return settings
        .optional(STATE_DIR)
        .orElse(Path.of(System.getProperty("java.io.tmpdir"), "isoline-state").toString());
  }
}
