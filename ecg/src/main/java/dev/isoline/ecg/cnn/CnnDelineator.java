package dev.isoline.ecg.cnn;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.cnn.CnnCurve.Peak;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.nn.Matrices;
import dev.isoline.ecg.nn.Network;
import dev.isoline.ecg.parameter.CnnParameters;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Delineates with the dilated P and T networks of Cappellazzo's thesis.
 *
 * <p>The thesis finds peaks only, in the one lead with the best signal-to-noise ratio. Here the
 * networks also give onsets and ends, the log odds of the best few leads are averaged, and each
 * mark is the highest point of its curve where the marks before it leave room.
 */
public final class CnnDelineator implements Delineator {

  private static final int P_END = Strip.R_INDEX + 64;
  private static final int T_START = Strip.R_INDEX - 40;
  private static final double FLAT_MICROVOLTS = 30;
  private static final double QRS_REACH_MILLIS = 200;
  private static final double P_REACH_MILLIS = 120;
  private static final double EARLIEST_P_MILLIS = -480;
  private static final double LATEST_T_END_MILLIS = 880;

  /** An end further from the T peak than this belongs to a U wave or the next P. */
  private static final double T_REACH_MILLIS = 240;

  /** The least time between two marks of a beat. */
  private static final double APART_MILLIS = 8;

  /** What the neighbouring beats' own waves take of the time to their R marks. */
  private static final double PREVIOUS_BEAT_MILLIS = 200;

  private static final double NEXT_BEAT_MILLIS = 40;

  private final CnnModel model;

  public CnnDelineator(Models models) {
    model = CnnModel.in(models);
  }

  @Override
  public Marks delineate(Strip strip, ParameterSet parameters) {
    List<FilteredLead> leads =
        Arrays.stream(strip.microvolts())
            .map(FilteredLead::of)
            .filter(lead -> lead.qrsMicrovolts(Strip.R_INDEX) >= FLAT_MICROVOLTS)
            .sorted(Comparator.comparingDouble(lead -> -lead.signalToNoise(Strip.R_INDEX)))
            .limit(Math.round(parameters.get(CnnParameters.LEADS)))
            .toList();
    if (leads.isEmpty()) {
      return Marks.NONE;
    }
    List<CnnCurve> p = curves(model.p(), leads, 0, P_END);
    List<CnnCurve> t = curves(model.t(), leads, T_START, Strip.LENGTH);
    double earliest = PREVIOUS_BEAT_MILLIS - strip.rrBeforeMillis();
    earliest = earliest > EARLIEST_P_MILLIS ? earliest : EARLIEST_P_MILLIS;
    double latest = strip.rrAfterMillis() - NEXT_BEAT_MILLIS;
    latest = latest < LATEST_T_END_MILLIS ? latest : LATEST_T_END_MILLIS;

    double qrsOn = p.get(3).peak(-QRS_REACH_MILLIS, 0).millis();
    double qrsOff = t.get(0).peak(APART_MILLIS, QRS_REACH_MILLIS).millis();
    Peak pPeak = p.get(1).peak(earliest, qrsOn - 3 * APART_MILLIS);
    double pMillis = pPeak.millis();
    Peak tPeak = t.get(1).peak(qrsOff + APART_MILLIS, latest - 3 * APART_MILLIS);
    var marks =
        new Marks(
            p.get(0).peak(pMillis - P_REACH_MILLIS, pMillis - APART_MILLIS).millis(),
            pMillis,
            p.get(2)
                .peak(pMillis + APART_MILLIS, Math.min(qrsOn, pMillis + P_REACH_MILLIS))
                .millis(),
            qrsOn,
            qrsOff,
            tPeak.millis(),
            t.get(2)
                .peak(
                    tPeak.millis() + APART_MILLIS,
                    Math.min(latest, tPeak.millis() + T_REACH_MILLIS))
                .millis());
    marks =
        pPeak.probability() >= parameters.get(CnnParameters.P_THRESHOLD) ? marks : marks.withoutP();
    return tPeak.probability() >= parameters.get(CnnParameters.T_THRESHOLD)
        ? marks
        : marks.withoutT();
  }

  /** Each of a network's outputs, averaged over the leads. */
  private static List<CnnCurve> curves(
      Network network, List<FilteredLead> leads, int from, int to) {
    int outputs = network.layers().get(network.layers().size() - 1).outputs();
    float[][] means = new float[outputs][to - from];
    for (FilteredLead lead : leads) {
      float[][] logOdds = network.apply(lead.input(from, to, lead.qrsMicrovolts(Strip.R_INDEX)));
      for (int output = 0; output < outputs; output++) {
        Matrices.add(means[output], 1f / leads.size(), logOdds[output]);
      }
    }
    return Arrays.stream(means).map(mean -> new CnnCurve(mean, from)).toList();
  }
}
