package dev.isoline.ecg.wander;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;
import java.util.function.Consumer;

/** Turns the chunks of one run into clean blocks. */
final class RunConditioner {

  private static final float FLAT_MICROVOLTS = 6;

  private final double rateHz;
  private final Resampler resampler;
  private final Dropouts dropouts;
  private final SampleBuffer source;
  private final SampleBuffer resampled;
  private final WanderFilter wander;
  private long emitted;
  private int leadsOff;

  RunConditioner(double rateHz, int leadCount) {
    this.rateHz = rateHz;
    resampler = new Resampler(rateHz);
    dropouts = new Dropouts(rateHz, leadCount);
    // Each lead is levelled to start at 0, so zeros before it continue it.
    source = new SampleBuffer(leadCount, -resampler.reach());
    source.extend(resampler.reach());
    resampled = new SampleBuffer(leadCount, 0);
    wander = new WanderFilter(leadCount);
  }

  RunConditioner(StateReader in) {
    rateHz = in.readDouble();
    resampler = new Resampler(rateHz);
    dropouts = new Dropouts(in);
    source = new SampleBuffer(in);
    resampled = new SampleBuffer(in);
    wander = new WanderFilter(in);
    emitted = in.readLong();
    leadsOff = in.readInt();
  }

  void save(StateWriter out) {
    out.writeDouble(rateHz);
    dropouts.save(out);
    source.save(out);
    resampled.save(out);
    wander.save(out);
    out.writeLong(emitted).writeInt(leadsOff);
  }

  void accept(Chunk chunk, Consumer<Message> next) {
    int second = (int) rateHz;
    for (int from = 0; from < chunk.length(); from += second) {
      dropouts.append(chunk, from, Math.min(chunk.length(), from + second), source);
      resampler.drain(source, resampled);
      while (resampled.end() >= emitted + Block.LENGTH + WanderFilter.LOOKAHEAD) {
        emit(Block.LENGTH, next);
      }
    }
  }

  void finish(Consumer<Message> next) {
    int at = source.extend(resampler.reach());
    for (int lead = 0; lead < source.leadCount(); lead++) {
      Arrays.fill(source.lead(lead), at, at + resampler.reach(), dropouts.held(lead));
    }
    resampler.drain(source, resampled);
    while (resampled.end() > emitted) {
      emit((int) Math.min(Block.LENGTH, resampled.end() - emitted), next);
    }
  }

  private void emit(int length, Consumer<Message> next) {
    float[][] microvolts = wander.remove(resampled, emitted, length);
    int off = dropouts.takeMissingLeads(emitted, length);
    for (int lead = 0; lead < microvolts.length; lead++) {
      MainsHum.remove(microvolts[lead]);
      // One flat second may be the rest between two slow beats, so it takes more to go off.
      boolean wasOff = (leadsOff & (1 << lead)) != 0;
      off |= isFlat(lead, wasOff ? length : length + WanderFilter.LOOKAHEAD) ? 1 << lead : 0;
    }
    leadsOff = off;
    Message.Hole hole = dropouts.takeHole(emitted);
    if (hole != null) {
      next.accept(hole);
    }
    next.accept(new Block(emitted, microvolts, leadsOff));
    emitted += length;
    resampled.discardBefore(emitted);
  }

  private boolean isFlat(int lead, int length) {
    float[] samples = resampled.lead(lead);
    int from = resampled.offset(emitted);
    int to = resampled.offset(Math.min(resampled.end(), emitted + length));
    for (int i = from; i < to; i++) {
      if (Math.abs(samples[i] - samples[from]) > FLAT_MICROVOLTS) {
        return false;
      }
    }
    return true;
  }
}
