package dev.isoline.lab.auto;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.Features;
import dev.isoline.ecg.auto.MarkCurve;
import dev.isoline.ecg.nn.Matrices;
import dev.isoline.lab.internal.nn.Learner;
import java.util.List;

/** Teaches the model one example at a time, by the cross-entropy of each mark's curve. */
final class AutoLearner {

  private static final int P_MARKS = 3;

  /** The width of the bell that stands for a true mark, in the order of {@code Marks}. */
  private static final double[] BLUR_MILLIS = {5, 5, 5, 3, 3.5, 6, 6};

  private static final float[] IMPORTANCE = {1.2f, 0.3f, 0.4f, 0.9f, 0.9f, 0.4f, 1.8f};

  private final Learner encoder;
  private final Learner trunk;

  AutoLearner(AutoModel model) {
    encoder = new Learner(model.encoder());
    trunk = new Learner(model.trunk());
  }

  /** Adds an example to the batch, and returns its loss. */
  double learn(Example example) {
    List<Learner.Pass> leads =
        Features.ofLeads(example.strip()).stream().map(encoder::forward).toList();
    if (leads.isEmpty()) {
      return 0;
    }
    float[][] pooled = Features.emptyPool(leads.get(0).output().length, example.strip());
    leads.forEach(lead -> Features.addToPool(lead.output(), leads.size(), pooled));
    Learner.Pass pass = trunk.forward(pooled);
    float[][] gradient = Matrices.zeros(pass.output().length, Features.STEPS);
    double[] truth = example.marks().toArray();
    double loss = 0;
    for (int mark = 0; mark < truth.length; mark++) {
      if (!Double.isNaN(truth[mark]) || (mark < P_MARKS && example.withoutP())) {
        loss += crossEntropy(new MarkCurve(pass.output(), mark), mark, truth[mark], gradient);
      }
    }
    float[][] pooledGradient = trunk.backward(pass, gradient);
    for (Learner.Pass lead : leads) {
      encoder.backward(lead, unpooled(pooledGradient, pooled, lead.output(), leads.size()));
    }
    return loss;
  }

  void step(double rate, double weightDecay) {
    encoder.step(rate, weightDecay);
    trunk.step(rate, weightDecay);
  }

  void prune(double keptShare) {
    encoder.prune(keptShare);
    trunk.prune(keptShare);
  }

  /** A NaN truth is a wave that is not there. */
  private static double crossEntropy(
      MarkCurve curve, int mark, double truthMillis, float[][] gradient) {
    double sigma = BLUR_MILLIS[mark] / Strip.MILLIS_PER_SAMPLE;
    double centre = Strip.indexAt(truthMillis);
    double loss = Double.isNaN(truthMillis) ? -Math.log(1e-9 + 1 - curve.presence()) : 0;
    for (int i = 0; i < Strip.LENGTH; i++) {
      double z = (i - centre) / sigma;
      double belief = curve.presence() * curve.share(i);
      double wanted = 0;
      if (Math.abs(z) < 4) {
        wanted = StrictMath.exp(-z * z / 2) / (sigma * Math.sqrt(2 * Math.PI));
        loss -= wanted * Math.log(1e-9 + belief);
      }
      double error = Math.abs(belief - wanted) < 1e-7 ? 0 : belief - wanted;
      gradient[mark * Features.FOLD + i % Features.FOLD][i / Features.FOLD] =
          (float) (IMPORTANCE[mark] * error);
    }
    return IMPORTANCE[mark] * loss;
  }

  /** A lead gets its share of the mean's gradient, and the maximum's where it was the maximum. */
  private static float[][] unpooled(
      float[][] gradient, float[][] pooled, float[][] lead, int leadCount) {
    float[][] result = Matrices.zeros(lead.length, Features.STEPS);
    for (int channel = 0; channel < lead.length; channel++) {
      float[] most = pooled[lead.length + channel];
      for (int t = 0; t < Features.STEPS; t++) {
        float ofMaximum = lead[channel][t] == most[t] ? gradient[lead.length + channel][t] : 0;
        result[channel][t] = gradient[channel][t] / leadCount + ofMaximum;
      }
    }
    return result;
  }
}
