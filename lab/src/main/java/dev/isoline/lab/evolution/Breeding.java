package dev.isoline.lab.evolution;

import io.jenetics.Alterer;
import io.jenetics.DoubleGene;

/**
 * How one generation makes the next. Parents are chosen by rank on the normalised geometric
 * distribution, and the best tenth of a generation survives unchanged.
 *
 * @param name tells one method's checkpoints from another's
 */
public record Breeding(
    String name, int individuals, int generations, Alterer<DoubleGene, Double> operators) {

  public static final int MIN_INDIVIDUALS = 4;
  public static final int MAX_INDIVIDUALS = 10_000;
  public static final int MAX_GENERATIONS = 100_000;

  public Breeding {
    if (individuals < MIN_INDIVIDUALS || individuals > MAX_INDIVIDUALS) {
      throw new IllegalArgumentException(
          individuals + " individuals is outside " + MIN_INDIVIDUALS + " to " + MAX_INDIVIDUALS);
    }
    if (generations < 1 || generations > MAX_GENERATIONS) {
      throw new IllegalArgumentException(
          generations + " generations is outside 1 to " + MAX_GENERATIONS);
    }
  }

  /**
   * Dumont et al. (2010), who use 60 individuals and 80 generations: arithmetic or heuristic
   * crossover with probability 0.7, and uniform mutation on Bäck's schedule.
   */
  public static Breeding dumont(int individuals, int generations) {
    return new Breeding(
        "dumont",
        individuals,
        generations,
        Alterer.of(new Crossover(0.35, 0.35, 0), Mutation.scheduled(generations)));
  }

  /** Mostly small steps in a gene or two, which improve on a good base sooner than Dumont's. */
  public static Breeding refining(int individuals, int generations) {
    return new Breeding(
        "refining",
        individuals,
        generations,
        Alterer.of(
            new Crossover(0.2, 0.2, 0.3),
            Mutation.uniform(0.15),
            Mutation.nonUniform(0.9, 2 * generations),
            Mutation.nonUniform(0.5, 2 * generations)));
  }
}
