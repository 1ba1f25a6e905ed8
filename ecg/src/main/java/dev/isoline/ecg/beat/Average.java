package dev.isoline.ecg.beat;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/**
 * The average of aligned beats. Each lead of each beat counts inversely to its noise, so that a
 * burst of artefact costs one beat and not the window.
 *
 * @param noisePowers the noise left in each lead of the average, in µV²; infinite if it is off
 */
public record Average(Strip strip, double[] noisePowers) {

  /** Noise is judged from the P wave to the end of a usual T wave, but not on the steep QRS. */
  static final int JUDGED_FROM = Strip.R_INDEX - 56;

  static final int JUDGED_TO = Strip.R_INDEX + 120;

  private static final int QRS_HALF = 16;
  private static final double LEAST_POWER = 25;

  public static Average of(SampleBuffer signal, List<Member> members) {
    return of(signal, ChosenBeats.whole(members));
  }

  static Average of(SampleBuffer signal, ChosenBeats chosen) {
    List<Member> members = chosen.members();
    boolean own = Double.isNaN(chosen.paceMillis());
    int count = members.size();
    float[][][] beats = new float[count][][];
    double[] before = new double[count];
    double[] after = new double[count];
    for (int beat = 0; beat < count; beat++) {
      Member member = members.get(beat);
      beats[beat] = signal.copy(member.alignedIndex() - Strip.R_INDEX, Strip.LENGTH);
      int end = chosen.ends()[beat];
      for (float[] lead : beats[beat]) {
        hold(lead, end);
      }
      before[beat] = own ? member.complex().rrBeforeMillis() : chosen.paceMillis();
      after[beat] = own ? member.complex().rrAfterMillis() : chosen.paceMillis();
    }
    double rrAfterMillis = Statistics.median(after);
    int judgedTo = judgedTo(rrAfterMillis);
    float[][] mean = new float[signal.leadCount()][];
    double[] noisePowers = new double[mean.length];
    double[] weights = new double[count];
    double[] powers = new double[count];
    for (int lead = 0; lead < mean.length; lead++) {
      for (int beat = 0; beat < count; beat++) {
        weights[beat] = members.get(beat).complex().isLeadOff(lead) ? 0 : 1;
      }
      float[] plain = weightedMean(beats, lead, weights);
      for (int beat = 0; beat < count; beat++) {
        powers[beat] =
            weights[beat] == 0 ? Double.NaN : difference(beats[beat][lead], plain, judgedTo);
      }
      // The floor keeps one lucky beat from taking all the weight.
      double floor = LEAST_POWER + Statistics.median(powers) / 2;
      double total = 0;
      double noise = 0;
      for (int beat = 0; beat < count; beat++) {
        if (weights[beat] > 0) {
          weights[beat] = 1 / (powers[beat] + floor);
          total += weights[beat];
          noise += weights[beat] * weights[beat] * powers[beat];
        }
      }
      mean[lead] = weightedMean(beats, lead, weights);
      noisePowers[lead] = total > 0 ? noise / (total * total) : Double.POSITIVE_INFINITY;
    }
    return new Average(
        new Strip(mean, Statistics.median(before), rrAfterMillis, count), noisePowers);
  }

  /** The same average, held level from a time after the R mark. */
  Average cutAt(double millis) {
    float[][] leads = Arrays.stream(strip.microvolts()).map(float[]::clone).toArray(float[][]::new);
    Arrays.stream(leads).forEach(lead -> hold(lead, (int) Strip.indexAt(millis)));
    return new Average(
        new Strip(leads, strip.rrBeforeMillis(), strip.rrAfterMillis(), strip.beats()),
        noisePowers);
  }

  private static void hold(float[] lead, int from) {
    Arrays.fill(lead, from, lead.length, (lead[from - 1] + lead[from - 2] + lead[from - 3]) / 3);
  }

  double qrsMicrovolts(int lead) {
    return range(
        lead,
        Strip.millisAt(Strip.R_INDEX - QRS_HALF),
        Strip.millisAt(Strip.R_INDEX + QRS_HALF),
        millis -> false);
  }

  /** Peak to peak of a lead between two times from the R mark, less the times left out. */
  double range(int lead, double fromMillis, double toMillis, DoublePredicate leftOut) {
    float[] samples = strip.microvolts()[lead];
    float least = Float.MAX_VALUE;
    float most = -Float.MAX_VALUE;
    int to = (int) Math.min(Strip.LENGTH - 1, Strip.indexAt(toMillis));
    for (int i = (int) Math.max(0, Strip.indexAt(fromMillis)); i <= to; i++) {
      if (!leftOut.test(Strip.millisAt(i))) {
        least = Math.min(least, samples[i]);
        most = Math.max(most, samples[i]);
      }
    }
    return Math.max(0, most - least);
  }

  /** At a fast rate the judged stretch ends before the next QRS. */
  static int judgedTo(double rrAfterMillis) {
    int nextQrs = (int) Strip.indexAt(Double.isNaN(rrAfterMillis) ? 1000 : 0.8 * rrAfterMillis);
    return Math.max(Strip.R_INDEX + 2 * QRS_HALF, Math.min(JUDGED_TO, nextQrs));
  }

  /** The variance of the difference of two leads outside the QRS; a level does not count. */
  static double difference(float[] a, float[] b, int judgedTo) {
    float sum = 0;
    float squares = 0;
    int count = 0;
    for (int i = JUDGED_FROM; i < judgedTo; i += 2) {
      if (Math.abs(i - Strip.R_INDEX) > QRS_HALF) {
        float difference = a[i] - b[i];
        sum += difference;
        squares += difference * difference;
        count++;
      }
    }
    return Math.max(0, squares / count - (sum / count) * (sum / count));
  }

  private static float[] weightedMean(float[][][] beats, int lead, double[] weights) {
    double total = Arrays.stream(weights).sum();
    float[] mean = new float[Strip.LENGTH];
    for (int beat = 0; beat < beats.length && total > 0; beat++) {
      float weight = (float) (weights[beat] / total);
      float[] samples = beats[beat][lead];
      for (int i = 0; i < Strip.LENGTH; i++) {
        mean[i] += weight * samples[i];
      }
    }
    return mean;
  }
}
