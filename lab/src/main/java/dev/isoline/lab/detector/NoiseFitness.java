package dev.isoline.lab.detector;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Cost;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * The fitness of Hernando et al.: error, mean jitter and jitter's deviation under noise, each over
 * its mean among random sets. One term is added, so that noise is not paid for with clean signal:
 * the share by which the error on clean excerpts exceeds the starting set's.
 */
final class NoiseFitness implements Cost {

  /** An excerpt that is ready to be scored for any set. */
  interface Trial extends Function<ParameterSet, HernandoScore> {}

  private static final int RANDOM_SETS = 30;
  private static final double CLEAN_WEIGHT = 5;

  /** Keeps the clean term finite when the starting set makes no error. */
  private static final double LEAST_CLEAN_ERROR = 1e-3;

  private final List<Trial> noisy;
  private final List<Trial> clean;
  private final double cleanErrorAtStart;
  private double usualError = 1e-9;
  private double usualJitter = 1e-9;
  private double usualJitterSd = 1e-9;

  NoiseFitness(
      List<Trial> noisy, List<Trial> clean, ParameterSet start, List<Parameter> genes, long seed) {
    this.noisy = noisy;
    this.clean = clean;
    cleanErrorAtStart = total(clean, start).ec57Error();
    var random = new SplittableRandom(seed);
    for (int i = 0; i < RANDOM_SETS; i++) {
      ParameterSet set = start;
      for (Parameter gene : genes) {
        set = set.with(gene, random.nextDouble(gene.min(), gene.max()));
      }
      HernandoScore score = total(noisy, set);
      usualError += score.error() / RANDOM_SETS;
      usualJitter += score.meanJitterMillis() / RANDOM_SETS;
      usualJitterSd += score.jitterSdMillis() / RANDOM_SETS;
    }
  }

  @Override
  public double of(ParameterSet set) {
    HernandoScore score = total(noisy, set);
    double cleanLoss = Math.max(0, total(clean, set).ec57Error() - cleanErrorAtStart);
    return score.error() / usualError
        + score.meanJitterMillis() / usualJitter
        + score.jitterSdMillis() / usualJitterSd
        + CLEAN_WEIGHT * cleanLoss / Math.max(LEAST_CLEAN_ERROR, cleanErrorAtStart);
  }

  private static HernandoScore total(List<Trial> trials, ParameterSet set) {
    HernandoScore total = HernandoScore.NONE;
    for (Trial trial : trials) {
      total = total.plus(trial.apply(set));
    }
    return total;
  }
}
