package dev.isoline.producers.gateway;

import dev.isoline.ecg.Chunk;
import dev.isoline.schemas.mapping.Chunks;
import java.util.Arrays;
import java.util.function.Supplier;

/** For Jazzer: a body is refused with one short line, or gives a chunk that Avro carries intact. */
public final class HttpChunkFuzzer {
  private HttpChunkFuzzer() {}

  public static void fuzzerTestOneInput(byte[] body) {
    check(() -> JsonChunks.parse(body));
    check(() -> SampledObservations.parse(body, null, null));
  }

  private static void check(Supplier<BedChunk> parser) {
    Chunk chunk;
    try {
      chunk = parser.get().chunk();
    } catch (IllegalArgumentException refusal) {
      // A subclass comes from a library, whose message may quote the input.
      if (refusal.getClass() != IllegalArgumentException.class
          || !refusal.getMessage().matches(".{1,200}")) {
        throw refusal;
      }
      return;
    }
    if (!Arrays.deepEquals(chunk.counts(), Chunks.fromAvro(Chunks.toAvro(chunk)).counts())) {
      throw new AssertionError("the samples changed on the way");
    }
  }
}
