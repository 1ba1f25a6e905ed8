package dev.isoline.lab.detector;

import dev.isoline.ecg.qrs.BeatCheck;
import dev.isoline.ecg.qrs.BeatJudge;
import dev.isoline.lab.detector.LabelledCandidates.Lesson;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** Fits the networks of a {@link BeatCheck} to lessons, by their cross-entropy. */
final class BeatCheckLearner {

  private static final int ENCODED = 24;
  private static final int BATCH = 128;

  private final SplittableRandom random;
  private final PerceptronLearner encoder;
  private final PerceptronLearner shape;
  private final PerceptronLearner rhythm;

  BeatCheckLearner(SplittableRandom random) {
    this.random = random;
    encoder = new PerceptronLearner(random, BeatJudge.LEAD_FEATURES, 64, ENCODED);
    shape = new PerceptronLearner(random, 2 * ENCODED, 24, 1);
    rhythm = new PerceptronLearner(random, BeatJudge.RHYTHM_FEATURES, 64, 32, 1);
  }

  /** A view of the weights, which goes on changing as they are learned. */
  BeatCheck check() {
    return new BeatCheck(encoder.network(), shape.network(), rhythm.network());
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
      List<PerceptronLearner> learners) {
    double loss = 0;
    int count = passes * lessons.size();
    for (int i = 1; i <= count; i++) {
      loss += addGradient.applyAsDouble(lessons.get(random.nextInt(lessons.size())));
      if (i % BATCH == 0) {
        learners.forEach(learner -> learner.step(rate));
      }
    }
    return loss / Math.max(1, count);
  }

  private double addRhythm(Lesson lesson) {
    float[][] values = rhythm.forward(lesson.features()[0]);
    float error = error(values, lesson);
    rhythm.backward(values, new float[] {error}, false);
    return loss(error);
  }

  private double addShape(Lesson lesson) {
    int leads = lesson.features().length;
    float[][][] leadValues = new float[leads][][];
    Arrays.setAll(leadValues, lead -> encoder.forward(lesson.features()[lead]));
    float[][] encoded = new float[leads][];
    Arrays.setAll(encoded, lead -> leadValues[lead][leadValues[lead].length - 1]);
    float[] pooled = BeatCheck.pool(encoded);
    float[][] values = shape.forward(pooled);
    float error = error(values, lesson);
    if (Math.abs(error) < 1e-3f) {
      // Most lessons are this easy, and would teach nothing.
      return 0;
    }
    float[] pooledSlope = shape.backward(values, new float[] {error}, true);
    for (int lead = 0; lead < leads; lead++) {
      float[] slope = new float[ENCODED];
      for (int i = 0; i < ENCODED; i++) {
        boolean isMaximum = encoded[lead][i] == pooled[ENCODED + i];
        slope[i] = pooledSlope[i] / leads + (isMaximum ? pooledSlope[ENCODED + i] : 0);
      }
      encoder.backward(leadValues[lead], slope, false);
    }
    return loss(error);
  }

  /** The belief less the truth, which is also the slope of the loss by the log odds. */
  private static float error(float[][] values, Lesson lesson) {
    double belief = 1 / (1 + StrictMath.exp(-values[values.length - 1][0]));
    return (float) (lesson.beat() ? belief - 1 : belief);
  }

  private static double loss(float error) {
    return -Math.log(Math.max(1e-6, 1 - Math.abs(error)));
  }
}
