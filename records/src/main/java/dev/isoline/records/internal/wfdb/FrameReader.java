package dev.isoline.records.internal.wfdb;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Notes;
import java.util.Arrays;
import java.util.List;

/** Reads a signal file frame by frame, and holds what it read against the header's checks. */
final class FrameReader {

  private static final int BUFFERED_GROUPS = 16_384;

  private final SignalFile file;
  private final Header.Signal[] signals;
  private final FileBytes bytes;
  private final byte[] packed;
  private final int[] samples;
  private final int[] latest;
  private final int[] firsts;
  private final int[] sums;
  private final long frames;
  private long framesRead;
  private int next;

  /** Reads so many frames; every sample after them is missing. */
  FrameReader(SignalFile file, long frames) {
    this.file = file;
    this.frames = frames;
    this.signals = file.signals().toArray(Header.Signal[]::new);
    this.bytes = new FileBytes(file.path(), file.byteOffset());
    this.packed = new byte[BUFFERED_GROUPS * file.format().groupBytes];
    this.samples = new int[BUFFERED_GROUPS * file.format().groupSamples];
    this.latest = Arrays.stream(signals).mapToInt(Header.Signal::firstValue).toArray();
    this.firsts = new int[signals.length];
    this.sums = new int[signals.length];
    this.next = samples.length;
  }

  /**
   * The next frames by signal, less the count that stands for zero. A signal that is not wanted
   * gets no samples.
   */
  int[][] read(int count, List<Integer> wanted) {
    int[][] counts = new int[signals.length][0];
    for (int signal : wanted) {
      counts[signal] = new int[count * signals[signal].samplesPerFrame()];
      Arrays.fill(counts[signal], Chunk.MISSING);
    }
    boolean differences = file.format() == SampleFormat.DIFFERENCES_8;
    int missing = file.format().missing();
    for (int frame = 0; frame < count && framesRead < frames; frame++, framesRead++) {
      for (int signal = 0; signal < signals.length; signal++) {
        int perFrame = signals[signal].samplesPerFrame();
        for (int i = 0; i < perFrame; i++) {
          int value = differences ? latest[signal] + nextSample() : nextSample();
          latest[signal] = value;
          sums[signal] += value;
          if (framesRead == 0 && i == 0) {
            firsts[signal] = value;
          }
          if (value != missing && counts[signal].length > 0) {
            counts[signal][frame * perFrame + i] = less(value, signals[signal].baseline());
          }
        }
      }
    }
    return counts;
  }

  /** Notes where a signal, read to its end, disagrees with its header. */
  void verify(int position, Notes notes) {
    Header.Signal signal = signals[position];
    if (signal.checksum().isEmpty()) {
      return;
    }
    int stated = signal.checksum().getAsInt();
    String subject = "warning: " + signal.name() + " in " + file.path().getFileName();
    // Programs that do not compute these fields write zeros.
    if (stated != 0 && (short) stated != (short) sums[position]) {
      notes.add(
          "%s has checksum %s, but the header states %s"
              .formatted(subject, (short) sums[position], (short) stated));
    }
    if (signal.firstValue() != 0 && signal.firstValue() != firsts[position]) {
      notes.add(
          "%s starts with %s, but the header states %s"
              .formatted(subject, firsts[position], signal.firstValue()));
    }
  }

  private int nextSample() {
    if (next == samples.length) {
      int length = Math.max(0, bytes.read(packed, 0, packed.length));
      if (length == 0) {
        bytes.fill(packed, 1);
      }
      int groupBytes = file.format().groupBytes;
      file.format().decode(packed, (length + groupBytes - 1) / groupBytes, samples);
      next = 0;
    }
    return samples[next++];
  }

  private static int less(int value, int baseline) {
    return (int) Math.max(-Integer.MAX_VALUE, Math.min(Integer.MAX_VALUE, (long) value - baseline));
  }
}
