package dev.isoline.ecg.internal.wavelet;

import static dev.isoline.ecg.internal.wavelet.WaveletSettings.samples;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;

/** Finds the T wave in the window of Dumont's Algorithm 1. */
final class TSearch {

  /** A T wave ends at least this long before the next R mark. */
  private static final double NEXT_QRS_MILLIS = 80;

  private final double fastRrMillis;
  private final double slowRrMillis;
  private final int from;
  private final int fromFast;
  private final int to;
  private final double toFastShare;
  private final int toSlow;
  private final SlowWaveSearch search;

  TSearch(ParameterSet set) {
    fastRrMillis = set.get(WaveletParameters.T_RR_FAST);
    slowRrMillis = set.get(WaveletParameters.T_RR_SLOW);
    from = samples(set, WaveletParameters.T_FROM);
    fromFast = samples(set, WaveletParameters.T_FROM_FAST);
    to = samples(set, WaveletParameters.T_TO);
    toFastShare = set.get(WaveletParameters.T_TO_FAST);
    toSlow = samples(set, WaveletParameters.T_TO_SLOW);
    search =
        new SlowWaveSearch(
            set.get(WaveletParameters.T_PRESENCE),
            set.get(WaveletParameters.T_SLOPE),
            set.get(WaveletParameters.T_ON),
            set.get(WaveletParameters.T_OFF),
            set.get(WaveletParameters.VERIFICATION) == 0);
  }

  void find(LeadTransform lead, double rrMillis, double rrAfterMillis, LeadWaves waves) {
    boolean fast = rrMillis < fastRrMillis;
    int opens = waves.s + (fast ? fromFast : from);
    int closes =
        waves.s + (fast ? samples(toFastShare * rrMillis) : rrMillis > slowRrMillis ? toSlow : to);
    int latest = Strip.LENGTH - 2;
    if (!Double.isNaN(rrAfterMillis)) {
      latest = (int) Math.min(latest, Strip.indexAt(rrAfterMillis - NEXT_QRS_MILLIS));
    }
    search.find(
        lead, opens, closes, (int) waves.qrs.end + 1, latest, waves.isoelectricMicrovolts, waves.t);
  }
}
