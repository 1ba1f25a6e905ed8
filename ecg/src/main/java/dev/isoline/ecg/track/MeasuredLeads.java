package dev.isoline.ecg.track;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Strip;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which leads of an averaged beat are measured. */
final class MeasuredLeads {

  private static final double FLAT_MICROVOLTS = 20;

  private MeasuredLeads() {}

  /** The beat on the fixed lead alone, or on all leads with a signal while that one has none. */
  static AveragedBeat measured(AveragedBeat beat, @Nullable String fixedLead) {
    int fixed = fixedLead == null ? -1 : beat.leads().indexOf(fixedLead);
    int[] chosen =
        fixed >= 0 && isLive(beat, fixed)
            ? new int[] {fixed}
            : IntStream.range(0, beat.leads().size()).filter(lead -> isLive(beat, lead)).toArray();
    if (chosen.length == 0 || chosen.length == beat.leads().size()) {
      return beat;
    }
    Strip all = beat.strip();
    float[][] microvolts =
        Arrays.stream(chosen).mapToObj(lead -> all.microvolts()[lead]).toArray(float[][]::new);
    return new AveragedBeat(
        Arrays.stream(chosen).mapToObj(beat.leads()::get).toList(),
        new Strip(microvolts, all.rrBeforeMillis(), all.rrAfterMillis(), all.beats()),
        beat.marks());
  }

  static boolean isLive(AveragedBeat beat, int lead) {
    float[] samples = beat.strip().microvolts()[lead];
    for (float sample : samples) {
      if (Math.abs(sample - samples[0]) > FLAT_MICROVOLTS) {
        return true;
      }
    }
    return false;
  }
}
