package dev.isoline.ecg.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.AveragingDelineator;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.engine.Estimate;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.ecg.wavelet.WaveletDelineator;
import java.util.List;

/**
 * Delineates an averaged beat on all leads together with {@link AutoModel}. The wavelet delineator
 * can be a second opinion on the T end.
 */
public final class AutoDelineator implements AveragingDelineator {

  private static final int P_PEAK = 1;
  private static final int T_OFF = 6;

  /** Cardiologists and carts differ in where they end a QT, which no signal shows. */
  private static final double CONVENTION_MILLIS = 14;

  private static final Delineator WAVELET = new WaveletDelineator();

  private final AutoNetwork network;

  public AutoDelineator(Models models, ParameterSet parameters) {
    network =
        models.get(
            AutoModel.fileName(parameters),
            AutoNetwork.class,
            bytes -> new AutoNetwork(AutoModel.read(bytes)));
  }

  @Override
  public Estimate estimate(Strip strip, ParameterSet parameters) {
    List<MarkCurve> curves = network.curves(strip);
    if (curves.isEmpty()) {
      return Estimate.of(Marks.NONE);
    }
    double waveletWeight = parameters.get(AutoParameters.WAVELET_WEIGHT);
    if (waveletWeight > 0) {
      curves.get(T_OFF).favour(WAVELET.delineate(strip, parameters).tOff(), waveletWeight);
    }
    Marks found = Marks.of(curves.stream().mapToDouble(MarkCurve::millis).toArray());
    Marks spreads = Marks.of(curves.stream().mapToDouble(MarkCurve::spreadMillis).toArray());
    Marks marks =
        new Marks(
            found.pOn() + parameters.get(AutoParameters.P_ON_SHIFT),
            found.pPeak(),
            found.pOff() + parameters.get(AutoParameters.P_OFF_SHIFT),
            found.qrsOn() + parameters.get(AutoParameters.QRS_ON_SHIFT),
            found.qrsOff() + parameters.get(AutoParameters.QRS_OFF_SHIFT),
            found.tPeak(),
            found.tOff() + parameters.get(AutoParameters.T_OFF_SHIFT));
    double pBelief = curves.get(P_PEAK).presence();
    return new Estimate(
        pBelief >= parameters.get(AutoParameters.P_PRESENCE) ? marks : marks.withoutP(),
        pBelief,
        Math.hypot(spreads.pOn(), spreads.qrsOn()),
        Math.hypot(CONVENTION_MILLIS, Math.hypot(spreads.qrsOn(), spreads.tOff())));
  }
}
