package dev.isoline.producers.internal.gateway;

import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.internal.Cluster;
import dev.isoline.schemas.internal.Topic;
import dev.isoline.schemas.internal.UndecodableException;
import dev.isoline.schemas.internal.mapping.Chunks;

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
