package dev.isoline.producers.replay;

import dev.isoline.schemas.avro.SampleChunk;

/** Where a replay sends its chunks. Once one is lost, the next call throws. */
public interface ChunkSink extends AutoCloseable {

  void send(String bed, SampleChunk chunk);

  /** Returns when everything that was sent has been confirmed. */
  void flush();

  @Override
  void close();
}
