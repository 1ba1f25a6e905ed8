package dev.isoline.lab.auto;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.Features;
import dev.isoline.ecg.auto.MarkCurve;
import dev.isoline.ecg.nn.Network;
import dev.isoline.lab.internal.nn.Learner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Teaches the model one example at a time, by the cross-entropy of each mark's curve. */
final class AutoLearner {

  private static final int P_MARKS = 3;
  private static final int OUTPUTS = AutoModel.MARKS * Features.FOLD;

  /** The width of the bell that stands for a true mark, in the order of {@code Marks}. */
  private static final double[] BLUR_MILLIS = {5, 5, 5, 2.5, 3, 6, 5};

  private static final float[] IMPORTANCE = {1.1f, 0.25f, 0.35f, 1, 0.9f, 0.3f, 2.2f};

  private final Learner encoder;
  private final Learner trunk;
  private final int width;
  private final int pooledWidth;
  private final List<Learner.Pass> leadPasses = new ArrayList<>();
  private final Learner.Pass trunkPass;
  private final float[] pooled;
  private final float[] leadGradient;
  private final float[] outputGradient = new float[OUTPUTS * Features.STEPS];

  AutoLearner(AutoModel model, Function<Network, Learner> learnerOf) {
    encoder = learnerOf.apply(model.encoder());
    trunk = learnerOf.apply(model.trunk());
    width = model.encoder().outputs();
    pooledWidth = 2 * width + Features.TIMING_CHANNELS;
    trunkPass = trunk.pass(Features.STEPS);
    pooled = new float[pooledWidth * Features.STEPS];
    leadGradient = new float[width * Features.STEPS];
  }

  /** What the model makes of a strip as it stands; no curves if every lead is flat. */
  List<MarkCurve> curves(Strip strip) {
    return forward(strip) == 0 ? List.of() : lastCurves();
  }

  /** Adds an example to the batch, and returns its loss. */
  double learn(Example example) {
    int leadCount = forward(example.strip());
    if (leadCount == 0) {
      return 0;
    }
    List<MarkCurve> curves = lastCurves();
    Arrays.fill(outputGradient, 0);
    double[] truth = example.marks().toArray();
    double loss = 0;
    for (int mark = 0; mark < truth.length; mark++) {
      if (!Double.isNaN(truth[mark]) || (mark < P_MARKS && example.withoutP())) {
        loss += crossEntropy(curves.get(mark), mark, truth[mark]);
      }
    }
    float[] pooledGradient = trunkPass.backward(outputGradient);
    for (Learner.Pass lead : leadPasses.subList(0, leadCount)) {
      unpool(pooledGradient, lead.output(), leadCount);
      lead.backward(leadGradient);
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

  /** Returns how many leads were read. */
  private int forward(Strip strip) {
    List<float[][]> leads = Features.ofLeads(strip);
    Arrays.fill(pooled, 0);
    for (int lead = 0; lead < leads.size(); lead++) {
      if (lead == leadPasses.size()) {
        leadPasses.add(encoder.pass(Features.STEPS));
      }
      pool(leadPasses.get(lead).forward(Learner.flat(leads.get(lead))), leads.size());
    }
    float[][] timing = Features.emptyPool(0, strip);
    for (int channel = 0; channel < timing.length; channel++) {
      for (int t = 0; t < Features.STEPS; t++) {
        pooled[t * pooledWidth + 2 * width + channel] = timing[channel][t];
      }
    }
    trunkPass.forward(pooled);
    return leads.size();
  }

  private List<MarkCurve> lastCurves() {
    float[][] output = Learner.byChannel(trunkPass.output(), OUTPUTS);
    return IntStream.range(0, AutoModel.MARKS).mapToObj(m -> new MarkCurve(output, m)).toList();
  }

  /** A NaN truth is a wave that is not there. */
  private double crossEntropy(MarkCurve curve, int mark, double truthMillis) {
    double sigma = BLUR_MILLIS[mark] / Strip.MILLIS_PER_SAMPLE;
    double centre = Strip.indexAt(truthMillis);
    double loss = Double.isNaN(truthMillis) ? -Math.log(1e-9 + 1 - curve.presence()) : 0;
    float presence = curve.presence() < 1e-6 ? 0 : (float) curve.presence();
    for (int i = 0; i < Strip.LENGTH; i++) {
      float belief = presence * curve.share(i);
      float wanted = 0;
      if (Math.abs(i - centre) < 4 * sigma) {
        double z = (i - centre) / sigma;
        wanted = (float) (StrictMath.exp(-z * z / 2) / (sigma * Math.sqrt(2 * Math.PI)));
        loss -= wanted * Math.log(1e-9 + belief);
      }
      outputGradient[i / Features.FOLD * OUTPUTS + mark * Features.FOLD + i % Features.FOLD] =
          IMPORTANCE[mark] * (belief - wanted);
    }
    return IMPORTANCE[mark] * loss;
  }

  /** As {@link Features#addToPool}, on flat signals. */
  private void pool(float[] lead, int leadCount) {
    float share = 1f / leadCount;
    for (int t = 0; t < Features.STEPS; t++) {
      for (int channel = 0, at = t * pooledWidth; channel < width; channel++, at++) {
        float value = lead[t * width + channel];
        pooled[at] += share * value;
        pooled[at + width] = Math.max(pooled[at + width], value);
      }
    }
  }

  /** A lead gets its share of the mean's gradient, and the maximum's where it was the maximum. */
  private void unpool(float[] gradient, float[] lead, int leadCount) {
    float share = 1f / leadCount;
    for (int t = 0; t < Features.STEPS; t++) {
      for (int i = t * width, at = t * pooledWidth; i < (t + 1) * width; i++, at++) {
        // The sign bit as a factor, since a branch here is wrong half of the time.
        int isMaximum = ~Float.floatToRawIntBits(lead[i] - pooled[at + width]) >>> 31;
        leadGradient[i] = share * gradient[at] + isMaximum * gradient[at + width];
      }
    }
  }
}
