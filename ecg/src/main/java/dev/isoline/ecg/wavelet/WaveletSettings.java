package dev.isoline.ecg.wavelet;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.WaveletParameters;

/** A parameter set made ready for searching many beats. */
public final class WaveletSettings {

  final QrsSearch qrs;
  final PSearch p;
  final TSearch t;

  /** Counted from 1; 0 leaves it to the vote. */
  final int pLead;

  final int tLead;
  final double pOnShiftMillis;
  final double pPeakShiftMillis;
  final double pOffShiftMillis;
  final double qrsOnShiftMillis;
  final double qrsOffShiftMillis;
  final double tPeakShiftMillis;
  final double tOffShiftMillis;

  public WaveletSettings(ParameterSet set) {
    qrs = new QrsSearch(set);
    p = new PSearch(set);
    t = new TSearch(set);
    pLead = (int) set.get(WaveletParameters.P_LEAD);
    tLead = (int) set.get(WaveletParameters.T_LEAD);
    pOnShiftMillis = set.get(WaveletParameters.P_ON_SHIFT);
    pPeakShiftMillis = set.get(WaveletParameters.P_PEAK_SHIFT);
    pOffShiftMillis = set.get(WaveletParameters.P_OFF_SHIFT);
    qrsOnShiftMillis = set.get(WaveletParameters.QRS_ON_SHIFT);
    qrsOffShiftMillis = set.get(WaveletParameters.QRS_OFF_SHIFT);
    tPeakShiftMillis = set.get(WaveletParameters.T_PEAK_SHIFT);
    tOffShiftMillis = set.get(WaveletParameters.T_OFF_SHIFT);
  }
}
