package dev.isoline.ecg.internal.wavelet;

import static dev.isoline.ecg.internal.wavelet.WaveletSettings.samples;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;

/** Finds the R wave, the ends of the QRS and the isoelectric level, on scales 1 and 2. */
final class QrsSearch {

  /** Slopes further apart than this do not belong to one complex. */
  private static final int LONGEST_PAUSE = samples(48);

  private static final int LONGEST_FADE = samples(60);
  private static final int FLAT_STRETCH = samples(20);
  private static final int PQ_SEGMENT = samples(40);

  private final int before;
  private final int after;
  private final int qLimit;
  private final int sLimit;
  private final double qSlope;
  private final double sSlope;
  private final double onRising;
  private final double onFalling;
  private final double offRising;
  private final double offFalling;

  QrsSearch(ParameterSet set) {
    before = samples(set, WaveletParameters.R_BEFORE);
    after = samples(set, WaveletParameters.R_AFTER);
    qLimit = samples(set, WaveletParameters.Q_LIMIT);
    sLimit = samples(set, WaveletParameters.S_LIMIT);
    qSlope = set.get(WaveletParameters.Q_SLOPE);
    sSlope = set.get(WaveletParameters.S_SLOPE);
    onRising = set.get(WaveletParameters.QRS_ON_RISING);
    onFalling = set.get(WaveletParameters.QRS_ON_FALLING);
    offRising = set.get(WaveletParameters.QRS_OFF_RISING);
    offFalling = set.get(WaveletParameters.QRS_OFF_FALLING);
  }

  void find(LeadTransform lead, LeadWaves waves) {
    float[] w = lead.slopes(2);
    Wave qrs = waves.qrs;
    int from = Strip.R_INDEX - before;
    int to = Strip.R_INDEX + after;
    int main = Slopes.steepest(w, from, to);
    if (main == Slopes.NONE) {
      qrs.strength = 0;
      return;
    }
    int earlier = Slopes.opposite(w, main, -1, from);
    int later = Slopes.opposite(w, main, 1, to);
    boolean mainLeads = modulus(w, later) > modulus(w, earlier);
    int rise = mainLeads || earlier == Slopes.NONE ? main : earlier;
    int fall = mainLeads ? later : main;
    qrs.strength = Math.abs(w[main]);
    qrs.peak = Slopes.peak(lead.slopes(1), rise, fall, w[rise] > 0);

    int r = (int) qrs.peak;
    int first = outermost(w, rise, -1, r - qLimit, qSlope * qrs.strength);
    int last = outermost(w, fall, 1, r + sLimit, sSlope * qrs.strength);
    qrs.onset = edge(w, first, -1, w[first] > 0 ? onRising : onFalling);
    qrs.end = edge(w, last, 1, w[last] > 0 ? offRising : offFalling);
    int s = last;
    while (s > r && w[s] * w[last] > 0) {
      s--;
    }
    waves.s = s;
    waves.isoelectricMicrovolts = isoelectric(lead, (int) qrs.onset);
  }

  private static float modulus(float[] w, int slope) {
    return slope == Slopes.NONE ? 0 : Math.abs(w[slope]);
  }

  private static int outermost(float[] w, int slope, int step, int limit, double threshold) {
    int outermost = slope;
    for (int i = slope + step;
        (limit - i) * step >= 0 && (i - outermost) * step <= LONGEST_PAUSE;
        i += step) {
      if (Math.abs(w[i]) > threshold && Slopes.isMaximum(w, i)) {
        outermost = i;
      }
    }
    return outermost;
  }

  private static double edge(float[] w, int slope, int step, double share) {
    double modulus = Math.abs(w[slope]);
    return Slopes.edge(w, slope, step, slope + step * LONGEST_FADE, share * modulus, modulus);
  }

  /** The level of the flattest 20 ms of the PQ segment, after Smrdel and Jager (2004). */
  private static double isoelectric(LeadTransform lead, int onset) {
    float[] w = lead.slopes(1);
    int earliest = Math.max(0, onset - PQ_SEGMENT - FLAT_STRETCH);
    float roughness = 0;
    for (int i = earliest; i < earliest + FLAT_STRETCH; i++) {
      roughness += Math.abs(w[i]);
    }
    float least = roughness;
    int flattest = earliest;
    for (int i = earliest; i + FLAT_STRETCH < onset; i++) {
      roughness += Math.abs(w[i + FLAT_STRETCH]) - Math.abs(w[i]);
      if (roughness <= least) {
        least = roughness;
        flattest = i + 1;
      }
    }
    return lead.level(flattest + FLAT_STRETCH / 2.0);
  }
}
