package dev.isoline.records.files;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A whole recording in memory, starting at time 0.
 *
 * @param microvolts samples by lead, NaN where there is none
 */
public record Signal(double rateHz, List<String> leads, double[][] microvolts) {

  public static Signal of(Recording recording) {
    int length = Math.toIntExact(recording.sampleCount().orElseThrow());
    return gather(recording, recording.rateHz(), recording.leads(), 0, length);
  }

  /** The samples of chunks in order of time, from the first one's start. */
  public static Signal of(List<Chunk> chunks) {
    Chunk first = chunks.get(0);
    long micros = chunks.get(chunks.size() - 1).endMicros() - first.startMicros();
    int length = samplesIn(micros, first.rateHz());
    return gather(chunks, first.rateHz(), first.leads(), first.startMicros(), length);
  }

  private static Signal gather(
      Iterable<Chunk> chunks, double rateHz, List<String> leads, long originMicros, int length) {
    double[][] microvolts = new double[leads.size()][length];
    Arrays.stream(microvolts).forEach(lead -> Arrays.fill(lead, Double.NaN));
    for (Chunk chunk : chunks) {
      int start = samplesIn(chunk.startMicros() - originMicros, rateHz);
      for (int lead = 0; lead < microvolts.length; lead++) {
        int[] counts = chunk.counts()[lead];
        for (int i = 0; i < counts.length && start + i < length; i++) {
          if (counts[i] != Chunk.MISSING) {
            microvolts[lead][start + i] = counts[i] * chunk.microvoltsPerCount()[lead];
          }
        }
      }
    }
    return new Signal(rateHz, leads, microvolts);
  }

  private static int samplesIn(long micros, double rateHz) {
    return Math.toIntExact(Math.round((double) micros * rateHz / 1e6));
  }

  /** Samples a lead. */
  public int length() {
    return microvolts[0].length;
  }

  /** A copy of the samples from one index up to, not including, another. */
  public Signal slice(int from, int to) {
    double[][] part = new double[microvolts.length][];
    Arrays.setAll(part, lead -> Arrays.copyOfRange(microvolts[lead], from, to));
    return new Signal(rateHz, leads, part);
  }

  /** Only the leads at these positions. The samples are shared. */
  public Signal withLeads(int... positions) {
    return new Signal(
        rateHz,
        Arrays.stream(positions).mapToObj(leads::get).toList(),
        Arrays.stream(positions).mapToObj(lead -> microvolts[lead]).toArray(double[][]::new));
  }

  /** The signal in chunks of so many samples; the last may be shorter. */
  public List<Chunk> chunks(int samples) {
    List<Chunk> chunks = new ArrayList<>();
    for (int from = 0; from < length(); from += samples) {
      Signal part = slice(from, from + Math.min(samples, length() - from));
      chunks.add(
          Chunk.ofMicrovolts(Math.round(from * 1e6 / rateHz), rateHz, leads, part.microvolts));
    }
    return chunks;
  }
}
