package dev.isoline.ward.internal.past;

import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.topic.Topic;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Finds single records in the topics. Both methods throw a KafkaException while Kafka is away. */
public interface TopicSearch {

  /** The wanted records of one key that arrived in a stretch of the wall clock, oldest first. */
  <V> List<Received<V>> between(
      Topic<V> topic, String key, long fromMillis, long toMillis, Predicate<V> wanted);

  /** The record at an offset of a topic with one partition, unless it has been deleted. */
  <V> Optional<Received<V>> at(Topic<V> topic, long offset);
}
