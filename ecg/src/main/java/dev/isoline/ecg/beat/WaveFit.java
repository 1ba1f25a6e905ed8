package dev.isoline.ecg.beat;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.nn.Matrices;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;

/**
 * Fits one wave of an averaged beat to a single beat by least squares, on all leads: how far it has
 * moved. A level and a slope under the wave do not count, and a noisy beat is believed less.
 */
final class WaveFit {

  /** How far a wave usually moves from beat to beat, in samples. */
  private static final double USUAL_MOVE = 2;

  private static final double LARGEST_MOVE = 8;
  private static final int SHORTEST = 8;

  /** Neighbouring samples of noise are alike, so about this many count as one. */
  private static final double SAMPLES_PER_DRAW = 10;

  private final float[][] averaged;
  private final float[][] slopes;
  private final float[] slopeEnergies;
  private final int from;
  private final int length;

  /** A wave with a NaN edge fits nothing, and never moves. */
  WaveFit(Strip strip, double fromMillis, double toMillis) {
    averaged = strip.microvolts();
    from = (int) Math.max(2, Strip.indexAt(fromMillis));
    double to = Math.min(Strip.LENGTH - 2, Strip.indexAt(toMillis));
    length = !Double.isNaN(fromMillis) && to - from >= SHORTEST ? (int) to - from : 0;
    slopes = Matrices.zeros(averaged.length, length);
    slopeEnergies = new float[averaged.length];
    for (int lead = 0; lead < averaged.length; lead++) {
      for (int i = 0; i < length; i++) {
        slopes[lead][i] = (averaged[lead][from + i + 2] - averaged[lead][from + i - 2]) / 4;
      }
      slopeEnergies[lead] = Statistics.removeLine(slopes[lead]);
    }
  }

  /** How much later the wave is in this beat. */
  double delayMillis(SampleBuffer signal, Member member) {
    float[][] beat = cut(signal, member);
    double evidence = 0;
    double certainty = 1 / (USUAL_MOVE * USUAL_MOVE);
    for (int lead = 0; lead < averaged.length && length > 0; lead++) {
      float[] residual = residual(beat, lead);
      float energy = Statistics.removeLine(residual);
      float product = 0;
      for (int i = 0; i < length; i++) {
        product += residual[i] * slopes[lead][i];
      }
      double unexplained = energy - product * product / (slopeEnergies[lead] + 1);
      double noise = SAMPLES_PER_DRAW * (Math.max(0, unexplained) / length + 4);
      evidence += product / noise;
      certainty += slopeEnergies[lead] / noise;
    }
    return Math.max(-LARGEST_MOVE, Math.min(LARGEST_MOVE, evidence / certainty))
        * Strip.MILLIS_PER_SAMPLE;
  }

  /**
   * The share of the wave's energy that repeats from beat to beat, in the lead where that is
   * highest. Near 1 for a P wave, near 0 for fibrillation; 0 for a single beat.
   */
  double repeatability(SampleBuffer signal, List<Member> members) {
    List<float[][]> beats = members.stream().map(member -> cut(signal, member)).toList();
    double best = 0;
    for (int lead = 0; lead < averaged.length && length > 0 && beats.size() > 1; lead++) {
      double wave = Statistics.removeLine(Arrays.copyOfRange(averaged[lead], from, from + length));
      double[] misfits = new double[beats.size()];
      for (int beat = 0; beat < misfits.length; beat++) {
        misfits[beat] = Statistics.removeLine(residual(beats.get(beat), lead));
      }
      double misfit = Statistics.median(misfits) * misfits.length / (misfits.length - 1);
      best = Math.max(best, (wave - misfit / misfits.length) / (wave + misfit + 1));
    }
    return best;
  }

  private float[][] cut(SampleBuffer signal, Member member) {
    return signal.copy(member.alignedIndex() - Strip.R_INDEX + from, length);
  }

  /** Overwrites the beat's lead with what the average has more. */
  private float[] residual(float[][] beat, int lead) {
    float[] residual = beat[lead];
    for (int i = 0; i < length; i++) {
      residual[i] = averaged[lead][from + i] - residual[i];
    }
    return residual;
  }
}
