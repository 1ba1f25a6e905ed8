package dev.isoline.ecg.hmm;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.hmm.Viterbi.Segment;
import dev.isoline.ecg.parameter.HmmParameters;
import java.util.Arrays;
import java.util.List;

/**
 * Delineates by the hidden Markov model of de Lannoy, Frenay, Verleysen and Delbeke: five states
 * over selected wavelet coefficients.
 *
 * <p>It departs from the paper, which trains on the patient it tests on, in these ways. Each state
 * is a mixture of Gaussians, since one model serves all patients and leads, and has a second one
 * for its first sample, which sharpens the boundaries. States have limited lengths, and a beat may
 * lack P. All live leads count as evidence for one path. Viterbi runs over one strip, which bounds
 * its delay, and QRS states must lie where the detector found beats.
 */
public final class HmmDelineator implements Delineator {

  /** As good as impossible, yet finite, so that sums along the strip can be subtracted. */
  private static final float FORBIDDEN = -1e4f;

  /** No single sample, such as a pacing spike, counts for or against a state by more than this. */
  private static final float MAX_DOUBT = 6;

  private static final int QRS_REACH = 200 / Strip.MILLIS_PER_SAMPLE;
  private static final int PEAK_SMOOTHING = 3;

  private final HmmModel model;

  public HmmDelineator(Models models) {
    model = models.get(HmmModel.FILE_NAME, HmmModel.class, HmmModel::parse);
  }

  @Override
  public Marks delineate(Strip strip, ParameterSet parameters) {
    List<float[]> leads =
        Arrays.stream(strip.microvolts()).filter(StripObservations::isLive).toList();
    if (leads.isEmpty()) {
      return Marks.NONE;
    }
    float[][] evidence = new float[WaveState.ALL.size()][Strip.LENGTH];
    float[][] onsets = new float[WaveState.ALL.size()][Strip.LENGTH];
    // Leads repeat each other, so their number counts only by its root.
    double share = 1 / Math.sqrt(leads.size());
    for (float[] lead : leads) {
      float[][] observations = StripObservations.of(model.features(), lead);
      float[][] inside = Emission.logLikelihoods(model.emissions(), observations);
      float[] best = columnMaxima(inside);
      add(inside, best, share * parameters.get(HmmParameters.EVIDENCE), evidence);
      add(
          Emission.logLikelihoods(model.onsets(), observations),
          best,
          share * parameters.get(HmmParameters.ONSET_EVIDENCE),
          onsets);
    }
    anchor(evidence, strip.rrBeforeMillis(), strip.rrAfterMillis());
    double logWithoutP = -parameters.get(HmmParameters.MISSING_P_COST);
    return marks(Viterbi.decode(evidence, onsets, model.stays(), logWithoutP), leads);
  }

  /** Forces QRS on the R mark, and forbids it from there to near the neighbouring beats. */
  private static void anchor(float[][] evidence, double rrBeforeMillis, double rrAfterMillis) {
    for (WaveState state : WaveState.ALL) {
      if (state != WaveState.QRS) {
        evidence[state.ordinal()][Strip.R_INDEX] = FORBIDDEN;
      }
    }
    double before = Strip.indexAt(-rrBeforeMillis);
    double after = Strip.indexAt(rrAfterMillis);
    for (int i = 0; i < Strip.LENGTH; i++) {
      // An unknown neighbour is NaN, and so may be anywhere.
      double neighbour = i < Strip.R_INDEX ? before : after;
      if (Math.abs(i - Strip.R_INDEX) > QRS_REACH && Math.abs(i - neighbour) > QRS_REACH) {
        evidence[WaveState.QRS.ordinal()][i] = FORBIDDEN;
      }
    }
  }

  private static float[] columnMaxima(float[][] rows) {
    float[] maxima = rows[0].clone();
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        maxima[i] = Math.max(maxima[i], row[i]);
      }
    }
    return maxima;
  }

  private static void add(float[][] logLikelihood, float[] best, double weight, float[][] sums) {
    for (int state = 0; state < sums.length; state++) {
      for (int i = 0; i < best.length; i++) {
        sums[state][i] +=
            (float) weight
                * Math.max(-MAX_DOUBT, Math.min(MAX_DOUBT, logLikelihood[state][i] - best[i]));
      }
    }
  }

  private static Marks marks(List<Segment> path, List<float[]> leads) {
    int at = 0;
    while (path.get(at).to() <= Strip.R_INDEX) {
      at++;
    }
    Segment qrs = path.get(at);
    if (qrs.state() != WaveState.QRS) {
      return Marks.NONE;
    }
    // The first and last segments are cut off by the strip, so they give no marks.
    boolean hasP = at >= 3 && path.get(at - 2).state() == WaveState.P;
    double[] p = hasP ? wave(path.get(at - 2), leads) : unmarked();
    double[] t = at + 2 < path.size() ? wave(path.get(at + 1), leads) : unmarked();
    return new Marks(
        p[0], p[1], p[2], Strip.millisAt(qrs.from()), Strip.millisAt(qrs.to()), t[1], t[2]);
  }

  private static double[] unmarked() {
    return new double[] {Double.NaN, Double.NaN, Double.NaN};
  }

  /** Onset, peak and end. The peak is where the leads lie furthest from the wave's chord. */
  private static double[] wave(Segment segment, List<float[]> leads) {
    int peak = segment.from();
    double furthest = -1;
    for (int i = segment.from() + 1; i < segment.to(); i++) {
      double share = (double) (i - segment.from()) / (segment.to() - segment.from());
      double distance = 0;
      for (float[] lead : leads) {
        double chord =
            (1 - share) * smoothed(lead, segment.from()) + share * smoothed(lead, segment.to());
        distance += (smoothed(lead, i) - chord) * (smoothed(lead, i) - chord);
      }
      if (distance > furthest) {
        furthest = distance;
        peak = i;
      }
    }
    return new double[] {
      Strip.millisAt(segment.from()), Strip.millisAt(peak), Strip.millisAt(segment.to())
    };
  }

  private static double smoothed(float[] lead, int index) {
    int from = Math.max(0, index - PEAK_SMOOTHING);
    int to = Math.min(lead.length, index + PEAK_SMOOTHING + 1);
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += lead[i];
    }
    return sum / (to - from);
  }
}
