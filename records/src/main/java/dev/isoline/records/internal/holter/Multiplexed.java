package dev.isoline.records.internal.holter;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Source;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Samples that lie in a file as repeated sequences. A sequence holds a run of samples of each
 * channel in turn: one sample in ISHNE, and anything up to the whole recording in MFER.
 */
record Multiplexed(
    Path file, ByteOrder order, List<Multiplexed.Run> runs, List<Multiplexed.Frame> frames)
    implements Source {
  private static final int MAX_BLOCK_BYTES = 1 << 20;
  private static final double FLOAT_STEP_MICROVOLTS = 0.01;

  /**
   * One channel's part of a sequence.
   *
   * @param zero the stored value that stands for no voltage
   * @param missing the stored value that stands for no sample; NaN if there is none
   */
  record Run(
      Channel channel,
      SampleType type,
      int length,
      double microvolts,
      double zero,
      double missing) {
    long bytes() {
      return (long) length * type.bytes;
    }

    double seconds() {
      return length / channel.rateHz();
    }

    double microvoltsPerCount() {
      return type.isFloating() ? FLOAT_STEP_MICROVOLTS : microvolts;
    }

    int count(ByteBuffer data, int at) {
      double value = type.read(data, at);
      double count =
          type.isFloating()
              ? Math.rint((value - zero) * microvolts / FLOAT_STEP_MICROVOLTS)
              : value - zero;
      return value != missing && Math.abs(count) <= Integer.MAX_VALUE ? (int) count : Chunk.MISSING;
    }
  }

  /** Sequences that follow each other in the file and in time. */
  record Frame(long offset, long sequences, double startSeconds) {}

  /** How long a sequence lasts: as long as the run of the first channel that can be used. */
  static double sequenceSeconds(List<Run> runs) {
    return runs.stream()
        .filter(run -> run.channel.defect().isEmpty())
        .findFirst()
        .orElse(runs.get(0))
        .seconds();
  }

  static long sequenceBytes(List<Run> runs) {
    return runs.stream().mapToLong(Run::bytes).sum();
  }

  @Override
  public List<Channel> channels() {
    return runs.stream().map(Run::channel).toList();
  }

  @Override
  public double seconds() {
    Frame last = frames.get(frames.size() - 1);
    return last.startSeconds + (double) last.sequences * sequenceSeconds(runs);
  }

  @Override
  public Pass read(List<Integer> channels) {
    for (int channel : channels) {
      if (!(Math.abs(runs.get(channel).seconds() / sequenceSeconds(runs) - 1) < 1e-6)) {
        throw new BadInputException(file, "has leads whose block lengths do not fit their rates");
      }
    }
    return new FramePass(channels);
  }

  /** Reads many short sequences at once, and a long one piece by piece. */
  private final class FramePass implements Pass {
    private final List<Run> chosen;
    private final long[] offsets;
    private final int longest;
    private final long sequenceBytes = sequenceBytes(runs);
    private final double sequenceSeconds = sequenceSeconds(runs);
    private int frame;
    private long sequence;
    private int withinSequence;

    FramePass(List<Integer> channels) {
      chosen = channels.stream().map(runs::get).toList();
      offsets =
          channels.stream().mapToLong(channel -> sequenceBytes(runs.subList(0, channel))).toArray();
      longest = chosen.stream().mapToInt(Run::length).max().orElseThrow();
    }

    @Override
    public @Nullable Block next() {
      if (frame == frames.size()) {
        return null;
      }
      Frame current = frames.get(frame);
      double start =
          current.startSeconds
              + ((double) sequence + (double) withinSequence / longest) * sequenceSeconds;
      long offset = current.offset + sequence * sequenceBytes;
      long many = Math.min(Block.SAMPLES / longest, MAX_BLOCK_BYTES / sequenceBytes);
      Block block =
          many > 0
              ? sequences(offset, (int) Math.min(many, current.sequences - sequence), start)
              : piece(offset, start);
      if (sequence == current.sequences) {
        frame++;
        sequence = 0;
      }
      return block;
    }

    private Block sequences(long offset, int count, double start) {
      ByteBuffer data = bytes(offset, (int) (count * sequenceBytes));
      int[][] counts = new int[chosen.size()][];
      for (int lead = 0; lead < counts.length; lead++) {
        Run run = chosen.get(lead);
        counts[lead] = new int[count * run.length];
        for (int n = 0, i = 0; n < count; n++) {
          int at = (int) (n * sequenceBytes + offsets[lead]);
          for (int end = i + run.length; i < end; i++, at += run.type.bytes) {
            counts[lead][i] = run.count(data, at);
          }
        }
      }
      sequence += count;
      return block(start, count * sequenceSeconds, counts);
    }

    private Block piece(long offset, double start) {
      int length = Math.min(Block.SAMPLES, longest - withinSequence);
      int[][] counts = new int[chosen.size()][];
      for (int lead = 0; lead < counts.length; lead++) {
        Run run = chosen.get(lead);
        long from = (long) withinSequence * run.length / longest;
        long to = Math.max(from + 1, ((long) withinSequence + length) * run.length / longest);
        ByteBuffer data =
            bytes(
                offset + offsets[lead] + from * run.type.bytes, (int) (to - from) * run.type.bytes);
        counts[lead] =
            IntStream.range(0, (int) (to - from))
                .map(i -> run.count(data, i * run.type.bytes))
                .toArray();
      }
      withinSequence = (withinSequence + length) % longest;
      sequence += withinSequence == 0 ? 1 : 0;
      return block(start, sequenceSeconds * length / longest, counts);
    }

    private Block block(double start, double seconds, int[][] counts) {
      return new Block(
          start, seconds, chosen.stream().mapToDouble(Run::microvoltsPerCount).toArray(), counts);
    }

    private ByteBuffer bytes(long offset, int length) {
      byte[] bytes = new byte[length];
      new FileBytes(file, offset).fill(bytes, length);
      return ByteBuffer.wrap(bytes).order(order);
    }
  }
}
