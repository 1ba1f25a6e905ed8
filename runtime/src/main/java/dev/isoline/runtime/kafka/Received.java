package dev.isoline.runtime.kafka;

/**
 * A record read from a topic.
 *
 * @param key empty when the record has none
 * @param timestampMillis Kafka's stamp: wall-clock time of arrival, not the device's time
 */
public record Received<V>(String key, V value, int partition, long offset, long timestampMillis) {}
