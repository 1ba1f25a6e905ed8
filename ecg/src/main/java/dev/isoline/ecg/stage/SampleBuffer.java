package dev.isoline.ecg.stage;

import dev.isoline.ecg.Strip;
import java.util.Arrays;

/** A sliding stretch of several leads, addressed by the count of samples since the start. */
public final class SampleBuffer {

  private final float[][] leads;
  private long first;
  private int size;

  public SampleBuffer(int leadCount, long first) {
    this.leads = new float[leadCount][0];
    this.first = first;
  }

  public SampleBuffer(StateReader in) {
    first = in.readLong();
    leads = new float[in.readInt()][];
    Arrays.setAll(leads, lead -> in.readFloats());
    size = leads[0].length;
  }

  public void save(StateWriter out) {
    out.writeLong(first).writeInt(leads.length);
    for (float[] lead : leads) {
      out.writeFloats(lead, 0, size);
    }
  }

  public int leadCount() {
    return leads.length;
  }

  /** One past the last index held. */
  public long end() {
    return first + size;
  }

  /** The storage of a lead, good until the next change. {@link #offset} finds an index in it. */
  public float[] lead(int lead) {
    return leads[lead];
  }

  public int offset(long index) {
    return (int) (index - first);
  }

  /** Adds samples for the caller to fill, and returns the offset of the first. */
  public int extend(int count) {
    if (size + count > leads[0].length) {
      int capacity = (size + count) * 5 / 4;
      Arrays.setAll(leads, lead -> Arrays.copyOf(leads[lead], capacity));
    }
    size += count;
    return size - count;
  }

  public void append(float[][] samples) {
    int at = extend(samples[0].length);
    for (int lead = 0; lead < leads.length; lead++) {
      System.arraycopy(samples[lead], 0, leads[lead], at, samples[lead].length);
    }
  }

  public void discardBefore(long index) {
    int count = (int) Math.min(size, index - first);
    if (count > 0) {
      for (float[] lead : leads) {
        System.arraycopy(lead, count, lead, 0, size - count);
      }
      first += count;
      size -= count;
    }
  }

  /** A copy of a stretch of every lead. Outside what is held, the edge value is repeated. */
  public float[][] copy(long from, int length) {
    float[][] copy = new float[leads.length][];
    int head = (int) Math.max(0, Math.min(length, first - from));
    int tail = (int) Math.max(head, Math.min(length, end() - from));
    for (int lead = 0; lead < leads.length; lead++) {
      copy[lead] = new float[length];
      Arrays.fill(copy[lead], 0, head, leads[lead][0]);
      if (tail > head) {
        System.arraycopy(leads[lead], offset(from + head), copy[lead], head, tail - head);
      }
      Arrays.fill(copy[lead], tail, length, leads[lead][size - 1]);
    }
    return copy;
  }

  public Strip strip(long rIndex, double rrBeforeMillis, double rrAfterMillis) {
    return new Strip(copy(rIndex - Strip.R_INDEX, Strip.LENGTH), rrBeforeMillis, rrAfterMillis, 1);
  }
}
