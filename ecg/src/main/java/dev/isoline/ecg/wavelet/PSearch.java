package dev.isoline.ecg.wavelet;

import static dev.isoline.ecg.wavelet.Scale.samples;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.WaveletParameters;

/**
 * Finds the P wave in the window of Dumont's Algorithm 2.
 *
 * <p>Not in the paper: the window is kept clear of the T wave before and of a wide QRS after, whose
 * slopes are steeper than any P wave's.
 */
final class PSearch {

  private final double slowRrMillis;
  private final int fromSlow;
  private final int toSlow;
  private final int fromFast;
  private final int toFast;
  private final double afterRMillis;
  private final int beforeQrs;
  private final SlowWaveSearch search;

  PSearch(ParameterSet set) {
    slowRrMillis = set.get(WaveletParameters.P_RR);
    fromSlow = samples(set, WaveletParameters.P_FROM_SLOW);
    toSlow = samples(set, WaveletParameters.P_TO_SLOW);
    fromFast = samples(set, WaveletParameters.P_FROM_FAST);
    toFast = samples(set, WaveletParameters.P_TO_FAST);
    afterRMillis = set.get(WaveletParameters.P_AFTER_R);
    beforeQrs = samples(set, WaveletParameters.P_BEFORE_QRS);
    search =
        new SlowWaveSearch(
            set.get(WaveletParameters.P_PRESENCE),
            set.get(WaveletParameters.P_SLOPE),
            set.get(WaveletParameters.P_ON),
            set.get(WaveletParameters.P_OFF),
            set.get(WaveletParameters.VERIFICATION) == 0);
  }

  void find(LeadTransform lead, double rrMillis, LeadWaves waves) {
    int r = (int) waves.qrs.peak;
    boolean slow = rrMillis > slowRrMillis;
    int qrsOnset = (int) waves.qrs.onset;
    int clearOfT = samples(rrMillis - afterRMillis * Math.sqrt(rrMillis / 1000));
    int opens = r - Math.min(slow ? fromSlow : fromFast, clearOfT);
    int closes = Math.min(r - (slow ? toSlow : toFast), qrsOnset - beforeQrs);
    search.find(
        lead,
        new SlowWaveSearch.Window(1, opens, closes, qrsOnset),
        waves.isoelectricMicrovolts,
        waves.p);
  }
}
