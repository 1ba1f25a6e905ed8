package dev.isoline.lab.evolution;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.stage.Statistics;
import io.jenetics.DoubleGene;
import io.jenetics.ExponentialRankSelector;
import io.jenetics.Phenotype;
import io.jenetics.TruncationSelector;
import io.jenetics.engine.Engine;
import io.jenetics.engine.EvolutionStart;
import io.jenetics.util.ISeq;
import io.jenetics.util.RandomRegistry;
import io.jenetics.util.Seq;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One problem on a Jenetics engine, a generation at a time. */
final class EvolutionRun {

  /** Each rank is chosen this much less often than the one above it, among 60. */
  private static final double RANK_DECAY_AT_60 = 0.92;

  private final String name;
  private final Genome genome;
  private final Breeding breeding;
  private final Cost cost;
  private final long seed;
  private final int threads;
  private final Engine<DoubleGene, Double> engine;
  private long evaluations;

  EvolutionRun(String name, Genome genome, Breeding breeding, Cost cost, long seed, int threads) {
    this.name = name;
    this.genome = genome;
    this.breeding = breeding;
    this.cost = cost;
    this.seed = seed;
    this.threads = threads;
    // Breeding stays on the calling thread, where the seeded generator is; only costing is shared.
    engine =
        new Engine.Builder<DoubleGene, Double>(this::evaluate, Genome.genotype(genome.baseUnits()))
            .minimizing()
            .executor(Runnable::run)
            .populationSize(breeding.individuals())
            .survivorsSize(Math.max(1, breeding.individuals() / 10))
            .survivorsSelector(new TruncationSelector<>())
            .offspringSelector(
                new ExponentialRankSelector<>(
                    StrictMath.pow(RANK_DECAY_AT_60, 60.0 / breeding.individuals())))
            .alterers(breeding.operators())
            .maximalPhenotypeAge(Long.MAX_VALUE)
            .build();
  }

  Checkpoint first() {
    SplittableRandom random = random(0);
    List<Phenotype<DoubleGene, Double>> population = new ArrayList<>();
    population.add(Phenotype.of(Genome.genotype(genome.baseUnits()), 0));
    while (population.size() < breeding.individuals()) {
      population.add(
          Phenotype.of(Genome.genotype(random.doubles(genome.genes().size()).toArray()), 0));
    }
    evaluations = 0;
    return after(List.of(), evaluate(ISeq.of(population)));
  }

  Checkpoint next(Checkpoint state) {
    int number = state.history().size();
    evaluations = state.history().get(number - 1).evaluations();
    var start = EvolutionStart.of(state.population(), number);
    return after(
        state.history(),
        RandomRegistry.with(random(number), random -> engine.evolve(start)).population());
  }

  ParameterSet best(Checkpoint state) {
    return decode(
        Collections.min(state.population().asList(), Comparator.comparing(Phenotype::fitness)));
  }

  private SplittableRandom random(int generation) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + generation).split();
  }

  private Checkpoint after(
      List<Generation> before, ISeq<Phenotype<DoubleGene, Double>> population) {
    double[] costs = population.stream().mapToDouble(Phenotype::fitness).sorted().toArray();
    List<Generation> history = new ArrayList<>(before);
    history.add(
        new Generation(
            name,
            before.size(),
            breeding.generations(),
            evaluations,
            costs[0],
            Statistics.median(costs)));
    return new Checkpoint(population, List.copyOf(history));
  }

  private ParameterSet decode(Phenotype<DoubleGene, Double> individual) {
    return genome.decode(Genome.units(individual.genotype()));
  }

  private ISeq<Phenotype<DoubleGene, Double>> evaluate(
      Seq<Phenotype<DoubleGene, Double>> population) {
    List<ParameterSet> sets =
        population.stream().filter(Phenotype::nonEvaluated).map(this::decode).toList();
    evaluations += sets.size();
    int shares = Math.min(threads, sets.size());
    IntStream indexes =
        shares > 1 ? IntStream.range(0, shares).parallel() : IntStream.range(0, shares);
    List<double[]> costs =
        indexes
            .mapToObj(
                i ->
                    cost.ofAll(
                        sets.subList(i * sets.size() / shares, (i + 1) * sets.size() / shares)))
            .toList();
    Iterator<Double> next =
        costs.stream()
            .flatMapToDouble(Arrays::stream)
            .map(c -> Double.isNaN(c) ? Double.MAX_VALUE : c)
            .iterator();
    return population.stream()
        .map(p -> p.isEvaluated() ? p : p.withFitness(next.next()))
        .collect(ISeq.toISeq());
  }
}
