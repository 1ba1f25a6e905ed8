package dev.isoline.ecg.wander;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.SampleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A whole gap-free recording as the wander stage leaves it, in memory, for tuning and training. */
public final class Conditioned {

  private final List<Message.Block> blocks;
  private final SampleBuffer signal;

  private Conditioned(List<Message.Block> blocks) {
    this.blocks = blocks;
    signal = new SampleBuffer(blocks.get(0).microvolts().length, 0);
    blocks.forEach(block -> signal.append(block.microvolts()));
  }

  public static Conditioned of(Iterable<Chunk> chunks) {
    List<Message.Block> blocks = new ArrayList<>();
    Consumer<Message> collect =
        message -> {
          if (message instanceof Message.Block block) {
            blocks.add(block);
          }
        };
    RunConditioner run = null;
    for (Chunk chunk : chunks) {
      if (run == null) {
        run = new RunConditioner(chunk.rateHz(), chunk.leads().size());
      }
      run.accept(chunk, collect);
    }
    if (run == null) {
      throw new IllegalArgumentException("the recording has no samples");
    }
    run.finish(collect);
    return new Conditioned(List.copyOf(blocks));
  }

  /** A copy of all samples by lead, at {@link Strip#RATE_HZ}. */
  public float[][] microvolts() {
    return signal.copy(0, (int) signal.end());
  }

  public List<Message.Block> blocks() {
    return blocks;
  }

  public SampleBuffer signal() {
    return signal;
  }

  /** The strip that the stream would give a delineator for a beat at this index. */
  public Strip strip(long rIndex, double rrBeforeMillis, double rrAfterMillis) {
    return signal.strip(rIndex, rrBeforeMillis, rrAfterMillis);
  }
}
