package dev.isoline.lab.auto;

import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.Features;
import dev.isoline.lab.internal.nn.Learner;
import dev.isoline.lab.internal.nn.NetworkBuilder;
import dev.isoline.lab.training.Trainer;
import dev.isoline.lab.training.TrainingData;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Trains the {@code auto} engine's network. It first learns from the cardiologists' marks. Then,
 * reading all leads, it labels the unmarked records as the {@link Teacher}, and goes on to learn
 * those labels from one or two leads. In the last round it is pruned to the size that ships.
 */
public final class AutoTrainer implements Trainer {

  private static final int STEPS = 16_000;

  /** The share of the steps that each round takes. */
  private static final double[] ROUND_SHARES = {0.1, 0.15, 0.75};

  private static final int BATCH = 32;
  private static final double PEAK_RATE = 0.012;
  private static final double WEIGHT_DECAY = 0.025;
  private static final double KEPT_SHARE = 1.0 / 3;
  private static final double PRUNING_FROM = 0.15;
  private static final double PRUNING_TO = 0.6;
  private static final int STEPS_BETWEEN_PRUNINGS = 100;
  private static final int STEPS_BETWEEN_REPORTS = 2000;
  private static final int ENCODER_WIDTH = 24;
  private static final int TRUNK_WIDTH = 32;

  @Override
  public Map<String, byte[]> train(TrainingData data, long seed, Consumer<String> progress) {
    SplittableRandom random = new SplittableRandom(seed);
    RandomDraws draws = new RandomDraws(random.split());
    Artefacts artefacts = new Artefacts(Artefacts.noisesIn(data.folder("nstdb")), draws);
    Corpus corpus = Corpus.read(data);
    AutoModel model = untrained(random);
    AutoLearner learner = new AutoLearner(model, Learner::withMuon);
    List<WeightedRecords> sources = marked(corpus);
    for (int round = 0; round < ROUND_SHARES.length; round++) {
      if (round > 0) {
        sources = labelled(corpus, learner, progress);
      }
      boolean last = round == ROUND_SHARES.length - 1;
      if (last) {
        sources =
            sources.stream()
                .flatMap(source -> Stream.of(source, HardLeads.of(source, learner::curves)))
                .toList();
      }
      Examples examples = new Examples(sources, artefacts, draws);
      runRound(learner, examples, (int) (STEPS * ROUND_SHARES[round]), last, progress);
    }
    return Map.of(AutoModel.FILE, model.toBytes());
  }

  /**
   * The learning rate falls to zero in each round, so that a settled network does the labelling.
   */
  private static void runRound(
      AutoLearner learner, Examples examples, int steps, boolean prune, Consumer<String> progress) {
    double loss = 0;
    for (int step = 1; step <= steps; step++) {
      for (int i = 0; i < BATCH; i++) {
        loss += learner.learn(examples.next()) / (STEPS_BETWEEN_REPORTS * BATCH);
      }
      double done = (step - 0.5) / steps;
      if (prune && step % STEPS_BETWEEN_PRUNINGS == 0) {
        learner.prune(keptShare(done));
      }
      learner.step(PEAK_RATE * Learner.schedule(done), WEIGHT_DECAY);
      if (step % STEPS_BETWEEN_REPORTS == 0) {
        progress.accept(
            String.format(Locale.ROOT, "auto: step %d of %d, loss %.3f", step, steps, loss));
        loss = 0;
      }
    }
  }

  private static List<WeightedRecords> marked(Corpus corpus) {
    return List.of(new WeightedRecords(27, corpus.qtdb()), new WeightedRecords(18, corpus.ludb()));
  }

  private static List<WeightedRecords> labelled(
      Corpus corpus, AutoLearner learner, Consumer<String> progress) {
    Teacher chapman = new Teacher(learner::curves, corpus.chapman());
    List<WeightedRecords> sources = new ArrayList<>();
    sources.add(new WeightedRecords(30, chapman.labelled()));
    sources.add(new WeightedRecords(15, new Teacher(learner::curves, corpus.ptbxl()).labelled()));
    sources.add(new WeightedRecords(10, new Teacher(learner::curves, corpus.bedside()).labelled()));
    long offsetMillis = Math.round(chapman.cartOffsetMillis());
    progress.accept(
        "auto: labelled "
            + sources.stream().mapToInt(source -> source.records().size()).sum()
            + " records; "
            + (Double.isNaN(chapman.cartOffsetMillis())
                ? "chapman has no marks.csv, so no cart's QT is used"
                : "the cart reads QT " + offsetMillis + " ms longer than the cardiologists"));
    sources.addAll(marked(corpus));
    return sources;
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
            .residual(3, 2, 4, 8, 16, 6, 3, 1)
            .linear(AutoModel.MARKS * Features.FOLD, 1, 1)
            .build());
  }
}
