package dev.isoline.lab.evolution;

import io.jenetics.Alterer;
import io.jenetics.AltererResult;
import io.jenetics.DoubleGene;
import io.jenetics.Phenotype;
import io.jenetics.util.MSeq;
import io.jenetics.util.RandomRegistry;
import io.jenetics.util.Seq;
import java.util.random.RandomGenerator;

/**
 * Michalewicz's three crossovers for real genes. Each pair of parents undergoes at most one, with
 * the given probabilities. It must come before mutation, as the heuristic one needs their costs.
 *
 * @param arithmetic the children are opposite blends of the parents
 * @param heuristic one child lies beyond the better parent, seen from the worse
 * @param simple the parents swap their genes after a random place
 */
public record Crossover(double arithmetic, double heuristic, double simple)
    implements Alterer<DoubleGene, Double> {

  @Override
  public AltererResult<DoubleGene, Double> alter(
      Seq<Phenotype<DoubleGene, Double>> population, long generation) {
    RandomGenerator random = RandomRegistry.random();
    MSeq<Phenotype<DoubleGene, Double>> children = MSeq.of(population).shuffle(random);
    int altered = 0;
    for (int i = 0; i + 1 < children.size(); i += 2) {
      if (children.get(i).fitness() > children.get(i + 1).fitness()) {
        children.swap(i, i + 1);
      }
      double[] better = Genome.units(children.get(i).genotype());
      double[] worse = Genome.units(children.get(i + 1).genotype());
      double draw = random.nextDouble();
      if (draw < arithmetic) {
        blend(better, worse, random.nextDouble());
        children.set(i, Phenotype.of(Genome.genotype(better), generation));
      } else if (draw < arithmetic + heuristic) {
        overshoot(better, worse, random.nextDouble());
      } else if (draw < arithmetic + heuristic + simple) {
        swapFrom(better, worse, random.nextInt(better.length));
        children.set(i, Phenotype.of(Genome.genotype(better), generation));
      } else {
        continue;
      }
      children.set(i + 1, Phenotype.of(Genome.genotype(worse), generation));
      altered++;
    }
    return new AltererResult<>(children.toISeq(), altered);
  }

  private static void blend(double[] a, double[] b, double share) {
    for (int i = 0; i < a.length; i++) {
      double step = share * (b[i] - a[i]);
      a[i] += step;
      b[i] -= step;
    }
  }

  /**
   * Michalewicz draws again when a gene leaves its range; with many genes it is cut off instead.
   */
  private static void overshoot(double[] better, double[] worse, double share) {
    for (int i = 0; i < better.length; i++) {
      worse[i] = better[i] + share * (better[i] - worse[i]);
    }
  }

  private static void swapFrom(double[] a, double[] b, int place) {
    for (int i = place; i < a.length; i++) {
      double gene = a[i];
      a[i] = b[i];
      b[i] = gene;
    }
  }
}
