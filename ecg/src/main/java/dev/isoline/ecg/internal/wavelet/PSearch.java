package dev.isoline.ecg.internal.wavelet;

import static dev.isoline.ecg.internal.wavelet.WaveletSettings.samples;

import dev.isoline.ecg.ParameterSet;

/** Finds the P wave in the window of Dumont's Algorithm 2. */
final class PSearch {

  private final double slowRrMillis;
  private final int fromSlow;
  private final int toSlow;
  private final int fromFast;
  private final int toFast;
  private final SlowWaveSearch search;

  PSearch(ParameterSet set) {
    slowRrMillis = set.get(WaveletParameters.P_RR);
    fromSlow = samples(set, WaveletParameters.P_FROM_SLOW);
    toSlow = samples(set, WaveletParameters.P_TO_SLOW);
    fromFast = samples(set, WaveletParameters.P_FROM_FAST);
    toFast = samples(set, WaveletParameters.P_TO_FAST);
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
    int from = r - (slow ? fromSlow : fromFast);
    int to = r - (slow ? toSlow : toFast);
    search.find(lead, from, to, 1, (int) waves.qrs.onset, waves.isoelectricMicrovolts, waves.p);
  }
}
