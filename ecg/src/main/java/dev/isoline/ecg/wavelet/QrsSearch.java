package dev.isoline.ecg.wavelet;

import static dev.isoline.ecg.wavelet.Scale.samples;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.parameter.WaveletParameters;

/**
 * Finds the R wave, the ends of the QRS and the isoelectric level, on scales 1 and 2.
 *
 * <p>Not in the paper: the slurred end of a wide complex is too slow for scale 2, where it looks
 * like noise, so scale 3 may carry the QRS further. A slope must also stand out from the lead's
 * noise, and the onset's threshold has a floor, as a small Q wave's share is next to nothing.
 */
final class QrsSearch {

  private static final int LONGEST_FADE = samples(60);
  private static final int FLAT_STRETCH = samples(20);
  private static final int PQ_SEGMENT = samples(40);

  /** The search from the R wave outwards, towards the onset or the end. */
  private record Side(
      int step,
      int limit,
      int pause,
      double significance,
      double risingShare,
      double fallingShare,
      double floor,
      double slur,
      double slurShare) {

    int outermost(Scale scale, int slope, int r, double steepest, double noise) {
      return scale.outermost(slope, step, r + step * limit, pause, significance * steepest + noise);
    }

    double edge(Scale scale, int slope, double steepest) {
      double share = scale.rises(slope) ? risingShare : fallingShare;
      return scale.edge(
          slope,
          step,
          slope + step * LONGEST_FADE,
          share * scale.modulus(slope) + floor * steepest);
    }

    double slurred(Scale coarse, int main, int r, double edge) {
      if (slur >= 1 || main == Scale.NONE) {
        return edge;
      }
      int slope =
          coarse.outermost(
              main, step, r + step * limit, pause * 3 / 2, slur * coarse.modulus(main));

      double further =
          coarse.edge(slope, step, slope + step * LONGEST_FADE, slurShare * coarse.modulus(slope));
      return (further - edge) * step > 0 ? further : edge;
    }
  }

  private final int before;
  private final int after;
  private final double noiseMultiple;
  private final Side opening;
  private final Side closing;

  QrsSearch(ParameterSet set) {
    before = samples(set, WaveletParameters.R_BEFORE);
    after = samples(set, WaveletParameters.R_AFTER);
    noiseMultiple = set.get(WaveletParameters.QRS_NOISE);
    opening =
        new Side(
            -1,
            samples(set, WaveletParameters.Q_LIMIT),
            samples(set, WaveletParameters.QRS_PAUSE),
            set.get(WaveletParameters.Q_SLOPE),
            set.get(WaveletParameters.QRS_ON_RISING),
            set.get(WaveletParameters.QRS_ON_FALLING),
            set.get(WaveletParameters.QRS_ON_FLOOR),
            set.get(WaveletParameters.Q_SLUR),
            set.get(WaveletParameters.Q_SLUR_EDGE));
    closing =
        new Side(
            1,
            samples(set, WaveletParameters.S_LIMIT),
            samples(set, WaveletParameters.QRS_PAUSE),
            set.get(WaveletParameters.S_SLOPE),
            set.get(WaveletParameters.QRS_OFF_RISING),
            set.get(WaveletParameters.QRS_OFF_FALLING),
            0,
            set.get(WaveletParameters.S_SLUR),
            set.get(WaveletParameters.S_SLUR_EDGE));
  }

  void find(LeadTransform lead, LeadWaves waves) {
    Scale scale = lead.scale(2);
    Wave qrs = waves.qrs;
    int from = Strip.R_INDEX - before;
    int to = Strip.R_INDEX + after;
    int main = lead.flat() ? Scale.NONE : scale.steepest(from, to);
    qrs.strength = scale.modulus(main);
    if (main == Scale.NONE) {
      return;
    }
    int earlier = scale.opposite(main, -1, from);
    int later = scale.opposite(main, 1, to);
    boolean mainLeads = scale.modulus(later) > scale.modulus(earlier);
    int rise = mainLeads || earlier == Scale.NONE ? main : earlier;
    int fall = mainLeads ? later : main;
    qrs.peak = lead.scale(1).peak(rise, fall, scale.rises(rise));

    int r = (int) qrs.peak;
    double noise = noiseMultiple * lead.noise();
    int first = opening.outermost(scale, rise, r, qrs.strength, noise);
    int last = closing.outermost(scale, fall, r, qrs.strength, noise);
    Scale coarse = lead.scale(3);
    int coarseMain = coarse.steepest(from, to);
    qrs.onset = opening.slurred(coarse, coarseMain, r, opening.edge(scale, first, qrs.strength));
    qrs.end = closing.slurred(coarse, coarseMain, r, closing.edge(scale, last, qrs.strength));
    int s = last;
    while (s > r && scale.rises(s) == scale.rises(last)) {
      s--;
    }
    waves.s = s;
    waves.isoelectricMicrovolts = isoelectric(lead, (int) qrs.onset);
  }

  /** The level of the flattest 20 ms of the PQ segment, after Smrdel and Jager (2004). */
  private static double isoelectric(LeadTransform lead, int onset) {
    float[] w = lead.scale(1).values;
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
