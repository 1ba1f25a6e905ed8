package dev.isoline.ward.internal.live;

import dev.isoline.ecg.Chunk;
import java.util.ArrayList;
import java.util.List;

/**
 * Unbroken signal, thinned for display.
 *
 * @param startMillis the time of the first sample on the device's clock
 * @param microvolts samples by lead; {@link Chunk#MISSING} where there is none
 */
public record SignalRun(double startMillis, double rateHz, List<String> leads, int[][] microvolts) {

  /**
   * Joins the chunks that follow on from each other, and thins them by a whole factor.
   *
   * @param leastRateHz the rate not to go below
   */
  public static List<SignalRun> of(List<Chunk> chunks, double leastRateHz, boolean firstLeadOnly) {
    List<SignalRun> runs = new ArrayList<>();
    int from = 0;
    for (int i = 1; i <= chunks.size(); i++) {
      if (i == chunks.size() || !follows(chunks.get(i - 1), chunks.get(i))) {
        runs.add(join(chunks.subList(from, i), leastRateHz, firstLeadOnly));
        from = i;
      }
    }
    return runs;
  }

  private static boolean follows(Chunk before, Chunk after) {
    return before.rateHz() == after.rateHz()
        && before.leads().equals(after.leads())
        && Math.abs(after.startMicros() - before.endMicros()) < 0.5e6 / before.rateHz();
  }

  private static SignalRun join(List<Chunk> chunks, double leastRateHz, boolean firstLeadOnly) {
    Chunk first = chunks.get(0);
    int factor = Math.max(1, (int) (first.rateHz() / leastRateHz));
    List<Integer> shown = new ArrayList<>();
    for (int lead = 0; lead < first.leads().size(); lead++) {
      shown.add(lead);
    }
    if (firstLeadOnly) {
      shown = List.of(shown.stream().filter(lead -> varies(first, lead)).findFirst().orElse(0));
    }
    return new SignalRun(
        first.startMicros() / 1000.0,
        first.rateHz() / factor,
        shown.stream().map(first.leads()::get).toList(),
        shown.stream().map(lead -> thin(microvolts(chunks, lead), factor)).toArray(int[][]::new));
  }

  /** A lead that has come off is missing or flat, and the next one is the better trace. */
  private static boolean varies(Chunk chunk, int lead) {
    int[] counts = chunk.counts()[lead];
    for (int count : counts) {
      if (count != counts[0]) {
        return true;
      }
    }
    return false;
  }

  private static int[] microvolts(List<Chunk> chunks, int lead) {
    int[] values = new int[chunks.stream().mapToInt(Chunk::length).sum()];
    int at = 0;
    for (Chunk chunk : chunks) {
      double scale = chunk.microvoltsPerCount()[lead];
      for (int count : chunk.counts()[lead]) {
        values[at++] = count == Chunk.MISSING ? count : (int) Math.rint(count * scale);
      }
    }
    return values;
  }

  /** Keeps of each group the sample farthest from the one kept before, so that peaks survive. */
  private static int[] thin(int[] values, int factor) {
    int[] kept = new int[(values.length + factor - 1) / factor];
    long before = values[0];
    for (int group = 0; group < kept.length; group++) {
      int best = values[group * factor];
      for (int i = group * factor; i < Math.min(values.length, (group + 1) * factor); i++) {
        if (Math.abs(values[i] - before) > Math.abs(best - before)) {
          best = values[i];
        }
      }
      kept[group] = best;
      before = best;
    }
    return kept;
  }
}
