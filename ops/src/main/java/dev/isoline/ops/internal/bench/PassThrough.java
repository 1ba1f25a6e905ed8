package dev.isoline.ops.internal.bench;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.settings.StreamsSettings;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;

/**
 * The yardstick: decodes each chunk and writes it to another topic, exactly once and with the real
 * topology's settings. It has no store and measures nothing.
 */
final class PassThrough {

  private PassThrough() {}

  static String outputTopic(Cluster cluster) {
    return cluster.prefixed("bench.passed");
  }

  static KafkaStreams start(Cluster cluster, Settings settings, String group) {
    StreamsBuilder builder = new StreamsBuilder();
    var chunks = cluster.serde(Topic.SAMPLES);
    builder.stream(cluster.name(Topic.SAMPLES), Consumed.with(Serdes.String(), chunks))
        .to(outputTopic(cluster), Produced.with(Serdes.String(), chunks));
    var streams =
        new KafkaStreams(builder.build(), StreamsSettings.properties(cluster, settings, group));
    streams.start();
    return streams;
  }
}
