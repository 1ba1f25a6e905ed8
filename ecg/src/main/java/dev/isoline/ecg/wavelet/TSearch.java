package dev.isoline.ecg.wavelet;

import static dev.isoline.ecg.wavelet.Scale.samples;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.parameter.WaveletParameters;

/**
 * Finds the T wave in the window of Dumont's Algorithm 1.
 *
 * <p>Not in the paper: windows that suit most patients cut a prolonged T wave short, which hides
 * the very thing that is watched for. So when the signal has not come back towards the isoelectric
 * level, the search is repeated in a longer window.
 */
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
  private final double unfinished;
  private final double reopenGapMillis;
  private final SlowWaveSearch search;

  TSearch(ParameterSet set) {
    fastRrMillis = set.get(WaveletParameters.T_RR_FAST);
    slowRrMillis = set.get(WaveletParameters.T_RR_SLOW);
    from = samples(set, WaveletParameters.T_FROM);
    fromFast = samples(set, WaveletParameters.T_FROM_FAST);
    to = samples(set, WaveletParameters.T_TO);
    toFastShare = set.get(WaveletParameters.T_TO_FAST);
    toSlow = samples(set, WaveletParameters.T_TO_SLOW);
    unfinished = set.get(WaveletParameters.T_UNFINISHED);
    reopenGapMillis = set.get(WaveletParameters.T_REOPEN_GAP);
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
    double nextRMillis = Double.isNaN(rrAfterMillis) ? rrMillis : rrAfterMillis;
    int earliest = (int) waves.qrs.end + 1;
    int latest = (int) Math.min(Strip.LENGTH - 2, Strip.indexAt(nextRMillis - NEXT_QRS_MILLIS));
    double isoelectric = waves.isoelectricMicrovolts;
    search.find(
        lead, new SlowWaveSearch.Window(earliest, opens, closes, latest), isoelectric, waves.t);
    int reopened = (int) Strip.indexAt(nextRMillis - reopenGapMillis);
    if (unfinished < 1 && reopened > closes && shareLeft(lead, waves.t, isoelectric) > unfinished) {
      search.find(
          lead, new SlowWaveSearch.Window(earliest, opens, reopened, latest), isoelectric, waves.t);
    }
  }

  /** How much of a wave's height is left at its end; all of it for a wave that was not found. */
  private static double shareLeft(LeadTransform lead, Wave wave, double isoelectric) {
    return wave.found()
        ? Math.abs((lead.level(wave.end) - isoelectric) / (lead.level(wave.peak) - isoelectric))
        : 1;
  }
}
