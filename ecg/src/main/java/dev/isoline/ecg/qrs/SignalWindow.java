package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * The newest block of each lead and a little of what came before, with pacing spikes and mains hum
 * removed. Places in the window count from its oldest sample.
 */
final class SignalWindow {

  /** The hum filter reaches this far to either side. */
  private static final int HUM_REACH = 3;

  /** The window lags the blocks by this much. Removing a spike changes the sample before it too. */
  private static final int DELAY = HUM_REACH + PacingSpikes.REACH + 1;

  private static final int CARRIED = HUM_REACH + DELAY;

  private final int history;
  private final float[][] raw;
  private final float[][] smooth;
  private boolean started;
  private long startIndex;
  private int length;

  /** Keeps {@code history} samples from before each block. */
  SignalWindow(int leads, int history) {
    this.history = history;
    raw = new float[leads][Block.LENGTH + CARRIED];
    smooth = new float[leads][history + Block.LENGTH];
    length = history;
  }

  SignalWindow(StateReader in, int history) {
    this(in.readInt(), history);
    started = in.readBoolean();
    startIndex = in.readLong();
    for (int lead = 0; lead < raw.length; lead++) {
      System.arraycopy(in.readFloats(), 0, raw[lead], 0, CARRIED);
      System.arraycopy(in.readFloats(), 0, smooth[lead], 0, history);
    }
  }

  void save(StateWriter out) {
    out.writeInt(raw.length).writeBoolean(started).writeLong(startIndex + length - history);
    for (int lead = 0; lead < raw.length; lead++) {
      out.writeFloats(raw[lead], 0, CARRIED).writeFloats(smooth[lead], length - history, length);
    }
  }

  void add(Block block) {
    for (int lead = 0; lead < raw.length; lead++) {
      float[] microvolts = block.microvolts()[lead];
      if (!started && microvolts.length > 0) {
        // A level start: a step from zero would look like a beat.
        Arrays.fill(raw[lead], microvolts[0]);
        Arrays.fill(smooth[lead], microvolts[0]);
      }
      System.arraycopy(smooth[lead], length - history, smooth[lead], 0, history);
      System.arraycopy(microvolts, 0, raw[lead], CARRIED, microvolts.length);
      int firstTip = CARRIED - PacingSpikes.REACH;
      PacingSpikes.remove(raw[lead], firstTip, firstTip + microvolts.length);
      removeHum(raw[lead], smooth[lead], microvolts.length);
      System.arraycopy(raw[lead], microvolts.length, raw[lead], 0, CARRIED);
    }
    started = true;
    startIndex = block.first() - history - DELAY;
    length = history + block.length();
  }

  /** A block that holds each lead's last value, to push the end of a run through the filters. */
  Block levelContinuation() {
    float[][] level = new float[raw.length][Block.LENGTH];
    for (int lead = 0; lead < raw.length; lead++) {
      Arrays.fill(level[lead], raw[lead][CARRIED - 1]);
    }
    return new Block(startIndex + length + DELAY, level, 0);
  }

  /** A linear-phase filter with zeros at 50 and 62.5 Hz. */
  private void removeHum(float[] x, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      float outer = (x[i] + x[i + 1]) + (x[i + 5] + x[i + 6]);
      float inner = x[i + 2] + x[i + 3] + x[i + 4];
      out[history + i] = 0.1f * outer + 0.2f * inner;
    }
  }

  /** Whether any lead covers this many microvolts within a stretch. */
  boolean spans(int from, int to, double microvolts) {
    for (float[] x : smooth) {
      if (Peaks.spans(x, from, to, (float) microvolts)) {
        return true;
      }
    }
    return false;
  }

  int leads() {
    return smooth.length;
  }

  /** The samples of a lead, of which the first {@link #length} count. */
  float[] microvolts(int lead) {
    return smooth[lead];
  }

  int length() {
    return length;
  }

  /** The index in the run of a place in the window. */
  long indexOf(int place) {
    return startIndex + place;
  }
}
