package dev.isoline.producers.gateway;

import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.schemas.topic.UndecodableException;

/** For Jazzer: bytes on {@code ecg.samples} give a chunk or a refusal, in bounded memory. */
public final class AvroChunkFuzzer {
  private static final Cluster CLUSTER = Cluster.inMemory();

  static {
    CLUSTER.schemaId(Topic.SAMPLES);
  }

  private AvroChunkFuzzer() {}

  public static void fuzzerTestOneInput(byte[] value) {
    SampleChunk record;
    try {
      record = CLUSTER.decode(Topic.SAMPLES, value);
    } catch (UndecodableException refusal) {
      return;
    }
    try {
      Chunks.fromAvro(record);
    } catch (IllegalArgumentException refusal) {
      if (refusal.getMessage() == null) {
        throw refusal;
      }
    }
  }
}
