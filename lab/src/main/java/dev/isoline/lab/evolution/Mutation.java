package dev.isoline.lab.evolution;

import io.jenetics.Alterer;
import io.jenetics.AltererResult;
import io.jenetics.DoubleGene;
import io.jenetics.Phenotype;
import io.jenetics.util.MSeq;
import io.jenetics.util.RandomRegistry;
import io.jenetics.util.Seq;
import java.util.random.RandomGenerator;

/** Michalewicz's mutations for real genes, and Bäck and Schütz's schedule. */
public final class Mutation implements Alterer<DoubleGene, Double> {

  /** How quickly non-uniform steps shrink. */
  private static final double SHAPE = 3;

  private interface Change {
    /** Changes genes in place, and says whether it did. */
    boolean apply(double[] genes, long generation, RandomGenerator random);
  }

  private final Change change;

  private Mutation(Change change) {
    this.change = change;
  }

  /** With this probability, one gene of an individual is drawn anew. */
  public static Mutation uniform(double probability) {
    return new Mutation(
        (genes, generation, random) -> {
          if (random.nextDouble() >= probability) {
            return false;
          }
          genes[random.nextInt(genes.length)] = random.nextDouble();
          return true;
        });
  }

  /** Each gene is drawn anew with a probability that falls from 1/2 to 1/genes over the run. */
  public static Mutation scheduled(int generations) {
    return new Mutation(
        (genes, generation, random) -> {
          double probability = scheduledProbability(genes.length, generation - 1, generations);
          boolean changed = false;
          for (int i = 0; i < genes.length; i++) {
            if (random.nextDouble() < probability) {
              genes[i] = random.nextDouble();
              changed = true;
            }
          }
          return changed;
        });
  }

  /** With this probability, one gene takes a step that shrinks to nothing over the run. */
  public static Mutation nonUniform(double probability, int generations) {
    return new Mutation(
        (genes, generation, random) -> {
          if (random.nextDouble() >= probability) {
            return false;
          }
          step(genes, random.nextInt(genes.length), (generation - 1.0) / generations, random);
          return true;
        });
  }

  /** As {@link #nonUniform}, on all of the individual's genes. */
  public static Mutation multiNonUniform(double probability, int generations) {
    return new Mutation(
        (genes, generation, random) -> {
          if (random.nextDouble() >= probability) {
            return false;
          }
          for (int i = 0; i < genes.length; i++) {
            step(genes, i, (generation - 1.0) / generations, random);
          }
          return true;
        });
  }

  /** Generations count from 0. */
  static double scheduledProbability(int genes, long generation, int generations) {
    return 1 / (2 + (genes - 2.0) / Math.max(generations - 1, 1) * generation);
  }

  private static void step(double[] genes, int gene, double progress, RandomGenerator random) {
    double bound = random.nextBoolean() ? 1 : 0;
    genes[gene] +=
        (bound - genes[gene]) * StrictMath.pow(random.nextDouble() * (1 - progress), SHAPE);
  }

  @Override
  public AltererResult<DoubleGene, Double> alter(
      Seq<Phenotype<DoubleGene, Double>> population, long generation) {
    MSeq<Phenotype<DoubleGene, Double>> mutated = MSeq.of(population);
    int altered = 0;
    for (int i = 0; i < mutated.size(); i++) {
      double[] genes = Genome.units(mutated.get(i).genotype());
      if (change.apply(genes, generation, RandomRegistry.random())) {
        mutated.set(i, Phenotype.of(Genome.genotype(genes), generation));
        altered++;
      }
    }
    return new AltererResult<>(mutated.toISeq(), altered);
  }
}
