package dev.isoline.lab.auto;

import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.Features;
import dev.isoline.lab.internal.nn.Learner;
import dev.isoline.lab.internal.nn.NetworkBuilder;
import dev.isoline.lab.training.Trainer;
import dev.isoline.lab.training.TrainingData;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Trains the {@code auto} engine's network on QTDB and LUDB, with noise from {@code nstdb}. */
public final class AutoTrainer implements Trainer {

  private static final int STEPS = 16_000;
  private static final int BATCH = 16;
  private static final double PEAK_RATE = 0.004;
  private static final double WEIGHT_DECAY = 0.08;
  private static final double KEPT_SHARE = 1.0 / 3;
  private static final double PRUNING_FROM = 0.15;
  private static final double PRUNING_TO = 0.6;
  private static final int STEPS_BETWEEN_PRUNINGS = 100;
  private static final int REPORTS = 10;
  private static final int ENCODER_WIDTH = 24;
  private static final int TRUNK_WIDTH = 32;

  @Override
  public Map<String, byte[]> train(TrainingData data, long seed, Consumer<String> progress) {
    SplittableRandom random = new SplittableRandom(seed);
    Examples examples = new Examples(data, new RandomDraws(random.split()));
    progress.accept("auto: learning from " + examples.recordCount() + " records");
    AutoModel model = untrained(random);
    AutoLearner learner = new AutoLearner(model);
    double loss = 0;
    for (int step = 1; step <= STEPS; step++) {
      for (int i = 0; i < BATCH; i++) {
        loss += learner.learn(examples.next()) * REPORTS / (STEPS * BATCH);
      }
      if (step % STEPS_BETWEEN_PRUNINGS == 0) {
        learner.prune(keptShare((double) step / STEPS));
      }
      learner.step(PEAK_RATE * Learner.schedule((step - 0.5) / STEPS), WEIGHT_DECAY);
      if (step % (STEPS / REPORTS) == 0) {
        progress.accept(
            String.format(Locale.ROOT, "auto: step %d of %d, loss %.3f", step, STEPS, loss));
        loss = 0;
      }
    }
    return Map.of(AutoModel.FILE, model.toBytes());
  }

  /** Quickly at first and then gently, after Zhu and Gupta (2017). */
  private static double keptShare(double progress) {
    double left = Math.max(0, Math.min(1, (PRUNING_TO - progress) / (PRUNING_TO - PRUNING_FROM)));
    return KEPT_SHARE + (1 - KEPT_SHARE) * left * left * left;
  }

  static AutoModel untrained(RandomGenerator random) {
    return new AutoModel(
        new NetworkBuilder(Features.LEAD_CHANNELS, random)
            .relu(ENCODER_WIDTH, 3, 1)
            .residual(3, 1, 2, 4)
            .build(),
        new NetworkBuilder(2 * ENCODER_WIDTH + Features.TIMING_CHANNELS, random)
            .relu(TRUNK_WIDTH, 1, 1)
            .residual(3, 2, 4, 8, 16, 3, 1)
            .linear(AutoModel.MARKS * Features.FOLD, 1, 1)
            .build());
  }
}
