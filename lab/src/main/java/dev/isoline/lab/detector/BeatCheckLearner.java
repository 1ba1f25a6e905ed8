package dev.isoline.lab.detector;

import dev.isoline.ecg.nn.DenseNetwork;
import dev.isoline.ecg.qrs.BeatCheck;
import dev.isoline.ecg.qrs.BeatJudge;
import dev.isoline.lab.detector.LabelledCandidates.Lesson;
import dev.isoline.lab.internal.nn.Learner;
import dev.isoline.lab.internal.nn.NetworkBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** Fits the networks of a {@link BeatCheck} to lessons, by their cross-entropy. */
final class BeatCheckLearner {

  private static final int ENCODED = 24;
  private static final int BATCH = 128;

  private static final double WEIGHT_DECAY = 0.02;

  private final SplittableRandom random;
  private final Learner encoder;
  private final Learner shape;
  private final Learner rhythm;
  private final Learner.Pass shapePass;
  private final Learner.Pass rhythmPass;

  BeatCheckLearner(SplittableRandom random) {
    this.random = random;
    encoder = dense(BeatJudge.LEAD_FEATURES, ENCODED, 64);
    shape = dense(2 * ENCODED, 1, 24);
    rhythm = dense(BeatJudge.RHYTHM_FEATURES, 1, 64, 32);
    shapePass = shape.pass(1);
    rhythmPass = rhythm.pass(1);
  }

  private Learner dense(int inputs, int outputs, int... hiddenWidths) {
    NetworkBuilder builder = new NetworkBuilder(inputs, random);
    Arrays.stream(hiddenWidths).forEach(width -> builder.relu(width, 1, 1));
    return new Learner(builder.linear(outputs, 1, 1).build());
  }

  /** The check with the weights as they stand. */
  BeatCheck check() {
    return new BeatCheck(
        DenseNetwork.of(encoder.network()),
        DenseNetwork.of(shape.network()),
        DenseNetwork.of(rhythm.network()));
  }

  /** Returns the mean loss. */
  double learnShapes(List<Lesson> lessons, int passes, float rate) {
    return learn(lessons, passes, rate, this::addShape, List.of(encoder, shape));
  }

  /** Returns the mean loss. */
  double learnRhythms(List<Lesson> lessons, int passes, float rate) {
    return learn(lessons, passes, rate, this::addRhythm, List.of(rhythm));
  }

  private double learn(
      List<Lesson> lessons,
      int passes,
      float rate,
      ToDoubleFunction<Lesson> addGradient,
      List<Learner> learners) {
    double loss = 0;
    int count = passes * lessons.size();
    for (int i = 1; i <= count; i++) {
      loss += addGradient.applyAsDouble(lessons.get(random.nextInt(lessons.size())));
      if (i % BATCH == 0) {
        learners.forEach(learner -> learner.step(rate, WEIGHT_DECAY));
      }
    }
    return loss / Math.max(1, count);
  }

  private double addRhythm(Lesson lesson) {
    float error = error(rhythmPass.forward(lesson.features()[0]), lesson);
    rhythmPass.backward(new float[] {error});
    return loss(error);
  }

  private double addShape(Lesson lesson) {
    int leads = lesson.features().length;
    Learner.Pass[] passes = new Learner.Pass[leads];
    Arrays.setAll(passes, lead -> encoder.pass(1));
    float[][] encoded = new float[leads][];
    Arrays.setAll(encoded, lead -> passes[lead].forward(lesson.features()[lead]));
    float[] pooled = BeatCheck.pool(encoded);
    float error = error(shapePass.forward(pooled), lesson);
    if (Math.abs(error) < 1e-3f) {
      // Most lessons are this easy, and would teach nothing.
      return 0;
    }
    float[] pooledSlope = shapePass.backward(new float[] {error});
    for (int lead = 0; lead < leads; lead++) {
      float[] slope = new float[ENCODED];
      for (int i = 0; i < ENCODED; i++) {
        boolean isMaximum = encoded[lead][i] == pooled[ENCODED + i];
        slope[i] = pooledSlope[i] / leads + (isMaximum ? pooledSlope[ENCODED + i] : 0);
      }
      passes[lead].backward(slope);
    }
    return loss(error);
  }

  /** The belief less the truth, which is also the slope of the loss by the log odds. */
  private static float error(float[] logOdds, Lesson lesson) {
    double belief = 1 / (1 + StrictMath.exp(-logOdds[0]));
    return (float) (lesson.beat() ? belief - 1 : belief);
  }

  private static double loss(float error) {
    return -Math.log(Math.max(1e-6, 1 - Math.abs(error)));
  }
}
