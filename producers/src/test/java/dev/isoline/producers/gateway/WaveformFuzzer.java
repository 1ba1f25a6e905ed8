package dev.isoline.producers.gateway;

import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.wcm.Waveforms;
import dev.isoline.schemas.mapping.Chunks;
import java.time.ZoneOffset;
import java.util.Arrays;

/**
 * For Jazzer: a message is refused with one short line, or gives chunks that Avro carries intact.
 */
public final class WaveformFuzzer {
  private WaveformFuzzer() {}

  public static void fuzzerTestOneInput(byte[] message) {
    Waveforms waves;
    try {
      waves =
          Waveforms.in(
              Hl7Message.parse(message),
              ZoneOffset.UTC,
              BedChunk::microvoltsIn,
              BedChunk.MAX_SAMPLES);
    } catch (IllegalArgumentException refusal) {
      // A subclass comes from a library, whose message may quote the input.
      if (refusal.getClass() != IllegalArgumentException.class
          || !refusal.getMessage().matches(".{1,200}")) {
        throw refusal;
      }
      return;
    }
    for (Chunk chunk : waves.chunks()) {
      if (!Arrays.deepEquals(chunk.counts(), Chunks.fromAvro(Chunks.toAvro(chunk)).counts())) {
        throw new AssertionError("the samples changed on the way");
      }
    }
  }
}
