package dev.isoline.schemas.mapping;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message;
import dev.isoline.schemas.avro.LeadSignal;
import dev.isoline.schemas.avro.SampleChunk;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Packs and unpacks samples without loss. */
public final class Chunks {

  private Chunks() {}

  public static SampleChunk toAvro(Chunk chunk) {
    return toAvro(chunk, "", false);
  }

  /** Uses two bytes a sample when every count fits. */
  public static SampleChunk toAvro(Chunk chunk, String device, boolean assigned) {
    int width = fitsTwoBytes(chunk.counts()) ? Short.BYTES : Integer.BYTES;
    List<LeadSignal> leads = new ArrayList<>();
    for (int lead = 0; lead < chunk.leads().size(); lead++) {
      leads.add(
          new LeadSignal(
              chunk.leads().get(lead),
              chunk.microvoltsPerCount()[lead],
              pack(chunk.counts()[lead], width)));
    }
    return new SampleChunk(
        chunk.startMicros(), chunk.rateHz(), leads, width, false, false, device, assigned);
  }

  /** A record with no samples that opens a recording. */
  public static SampleChunk startOfRecording() {
    return new SampleChunk(0L, 0.0, List.of(), Short.BYTES, true, false, "", false);
  }

  /** A record with no samples that closes a recording. */
  public static SampleChunk endOfRecording() {
    return new SampleChunk(0L, 0.0, List.of(), Short.BYTES, false, true, "", false);
  }

  /** Whether the record only opens or closes a recording, so that it holds no {@link Chunk}. */
  public static boolean isMarker(SampleChunk record) {
    return record.getLeads().isEmpty()
        && (record.getStartOfRecording() || record.getEndOfRecording());
  }

  /** Refuses what is out of bounds with an {@link IllegalArgumentException} that names it. */
  public static Chunk fromAvro(SampleChunk record) {
    int leads = record.getLeads().size();
    String[] names = new String[leads];
    double[] scales = new double[leads];
    int[][] counts = new int[leads][];
    for (int lead = 0; lead < leads; lead++) {
      LeadSignal signal = record.getLeads().get(lead);
      names[lead] = signal.getName();
      scales[lead] = signal.getMicrovoltsPerCount();
      counts[lead] = unpack(signal.getSamples(), record.getBytesPerSample());
    }
    return new Chunk(record.getStartMicros(), record.getRateHz(), List.of(names), scales, counts);
  }

  /** The record as the first stage takes it, with the same checks. */
  public static Message.Samples samples(SampleChunk record) {
    String device = record.getDevice().isEmpty() ? "" : BedIds.checkedDevice(record.getDevice());
    return new Message.Samples(fromAvro(record), device, record.getAssigned());
  }

  static ByteBuffer pack(int[] counts, int width) {
    ByteBuffer bytes = ByteBuffer.allocate(counts.length * width).order(ByteOrder.LITTLE_ENDIAN);
    for (int count : counts) {
      if (width == Integer.BYTES) {
        bytes.putInt(count);
      } else {
        bytes.putShort(count == Chunk.MISSING ? Short.MIN_VALUE : (short) count);
      }
    }
    return bytes.flip();
  }

  static int[] unpack(ByteBuffer packed, int width) {
    if (width != Short.BYTES && width != Integer.BYTES) {
      throw new IllegalArgumentException(width + " bytes a sample is neither 2 nor 4");
    }
    if (packed.remaining() % width != 0) {
      throw new IllegalArgumentException(
          packed.remaining() + " bytes is no whole number of " + width + "-byte samples");
    }
    ByteBuffer bytes = packed.slice().order(ByteOrder.LITTLE_ENDIAN);
    int[] counts = new int[bytes.remaining() / width];
    if (width == Integer.BYTES) {
      bytes.asIntBuffer().get(counts);
      return counts;
    }
    for (int i = 0; i < counts.length; i++) {
      short count = bytes.getShort(i * Short.BYTES);
      counts[i] = count == Short.MIN_VALUE ? Chunk.MISSING : count;
    }
    return counts;
  }

  private static boolean fitsTwoBytes(int[][] counts) {
    for (int[] lead : counts) {
      for (int count : lead) {
        if (count != Chunk.MISSING && Math.abs(count) > Short.MAX_VALUE) {
          return false;
        }
      }
    }
    return true;
  }
}
