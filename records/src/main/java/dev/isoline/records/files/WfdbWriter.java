package dev.isoline.records.files;

import dev.isoline.ecg.Chunk;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;

/** Saves chunks as a WFDB record in format 16, at one microvolt a count. */
public final class WfdbWriter {

  private static final int GAP_FRAMES = 4096;

  private final Chunk first;
  private final PendingFile samples;
  private final int[] firstValues;
  private final int[] checksums;
  private long frames;

  private WfdbWriter(Path record, Chunk first) {
    this.first = first;
    this.samples = new PendingFile(Path.of(record + ".dat"));
    this.firstValues = new int[first.leads().size()];
    this.checksums = new int[first.leads().size()];
  }

  /**
   * Streams chunks of one rate and one set of leads, in order of time. Gaps become missing samples,
   * and voltages beyond 32.767 mV are clipped.
   *
   * @param record the path without an ending
   * @return the header
   */
  public static Path write(Path record, Iterable<Chunk> chunks) {
    Iterator<Chunk> rest = chunks.iterator();
    WfdbWriter writer = new WfdbWriter(record, rest.next());
    try {
      writer.append(writer.first);
      rest.forEachRemaining(writer::append);
      writer.samples.finish();
    } finally {
      writer.samples.discard();
    }
    Path header = Path.of(record + ".hea");
    PendingFile text = new PendingFile(header);
    text.write(writer.header(String.valueOf(record.getFileName())));
    text.finish();
    return header;
  }

  private void append(Chunk chunk) {
    long start =
        Math.round((double) (chunk.startMicros() - first.startMicros()) * first.rateHz() / 1e6);
    if (chunk.rateHz() != first.rateHz()
        || !chunk.leads().equals(first.leads())
        || start < frames) {
      throw new IllegalArgumentException("chunks overlap, or differ in rate or leads");
    }
    while (frames < start) {
      int[][] gap = new int[checksums.length][(int) Math.min(GAP_FRAMES, start - frames)];
      Arrays.stream(gap).forEach(lead -> Arrays.fill(lead, Chunk.MISSING));
      append(gap, chunk.microvoltsPerCount());
    }
    append(chunk.counts(), chunk.microvoltsPerCount());
  }

  private void append(int[][] counts, double[] microvoltsPerCount) {
    ByteBuffer bytes =
        ByteBuffer.allocate(2 * counts.length * counts[0].length).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < counts[0].length; i++, frames++) {
      for (int lead = 0; lead < counts.length; lead++) {
        double microvolts = Math.rint(counts[lead][i] * microvoltsPerCount[lead]);
        short value =
            counts[lead][i] == Chunk.MISSING
                ? Short.MIN_VALUE
                : (short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, microvolts));
        bytes.putShort(value);
        checksums[lead] += value;
        if (frames == 0) {
          firstValues[lead] = value;
        }
      }
    }
    samples.write(bytes.array());
  }

  private String header(String name) {
    String rate = BigDecimal.valueOf(first.rateHz()).stripTrailingZeros().toPlainString();
    StringBuilder text =
        new StringBuilder("%s %s %s %s\n".formatted(name, checksums.length, rate, frames));
    for (int lead = 0; lead < checksums.length; lead++) {
      text.append(
          "%s.dat 16 1000/mV 16 0 %s %s 0 %s\n"
              .formatted(
                  name, firstValues[lead], (short) checksums[lead], first.leads().get(lead)));
    }
    return text.toString();
  }
}
