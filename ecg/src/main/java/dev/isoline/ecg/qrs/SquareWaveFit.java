package dev.isoline.ecg.qrs;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;

/**
 * The genetic algorithm of Bansal and Patil: fits a square wave to the integrated slope signal by
 * least absolute difference. Its amplitude is that of the beats, because a wave that repeats cannot
 * gain by fitting one spike.
 *
 * <p>As in the paper: 20 individuals, 2 of them elite, 15 from scattered crossover and 3 from
 * shrinking Gaussian mutation, with parents drawn by rank at even steps. Departures, for a bounded
 * and repeatable cost: a fixed seed, 200 generations in place of 1200, and no limit by the clock.
 * The amplitude's gene is logarithmic, so that a spike leaves room for the beats in its range.
 */
final class SquareWaveFit {

  private static final int POPULATION = 20;
  private static final int ELITE = 2;
  private static final int MUTANTS = 3;
  private static final int GENERATIONS = 200;
  private static final int GENES = 4;
  private static final long SEED = 1;

  /** The amplitude ranges from the signal's highest value down by this many halvings. */
  private static final double AMPLITUDE_OCTAVES = 7;

  /**
   * Fitting a spike with one pulse and a beat with another ties; this takes the lower amplitude.
   */
  private static final double TIE_BREAK = 0.05;

  private final float[] signal;
  private final double rateHz;
  private final float highest;
  private final SplittableRandom random = new SplittableRandom(SEED);

  /** The genes, from 0 to 1, are time on, time off, amplitude and shift. */
  private record Individual(double[] genes, double difference) {}

  private SquareWaveFit(float[] signal, double rateHz) {
    this.signal = signal;
    this.rateHz = rateHz;
    highest = Peaks.max(signal, 0, signal.length);
  }

  /** The amplitude of the best wave for about three seconds of signal. */
  static float amplitude(float[] signal, double rateHz) {
    var fit = new SquareWaveFit(signal, rateHz);
    return (float) fit.amplitudeOf(fit.evolve().genes());
  }

  private Individual evolve() {
    Comparator<Individual> byFit = Comparator.comparingDouble(Individual::difference);
    Individual[] population = new Individual[POPULATION];
    Arrays.setAll(population, i -> individual(random.doubles(GENES).toArray()));
    Arrays.sort(population, byFit);
    for (int generation = 0; generation < GENERATIONS; generation++) {
      int[] parents = drawParents(2 * (POPULATION - ELITE));
      Individual[] next = population.clone();
      for (int child = ELITE; child < POPULATION; child++) {
        double[] genes = population[parents[2 * (child - ELITE)]].genes().clone();
        if (child < ELITE + MUTANTS) {
          mutate(genes, 1 - (double) generation / GENERATIONS);
        } else {
          cross(genes, population[parents[2 * (child - ELITE) + 1]].genes());
        }
        next[child] = individual(genes);
      }
      Arrays.sort(next, byFit);
      population = next;
    }
    return population[0];
  }

  /** Ranks in random order, each as often as one over its square root deserves. */
  private int[] drawParents(int count) {
    double total = 0;
    for (int rank = 0; rank < POPULATION; rank++) {
      total += 1 / Math.sqrt(rank + 1);
    }
    int[] parents = new int[count];
    double pointer = random.nextDouble() * total / count;
    double covered = 1;
    for (int drawn = 0, rank = 0; drawn < count; drawn++, pointer += total / count) {
      while (covered < pointer && rank < POPULATION - 1) {
        rank++;
        covered += 1 / Math.sqrt(rank + 1);
      }
      int place = random.nextInt(drawn + 1);
      parents[drawn] = parents[place];
      parents[place] = rank;
    }
    return parents;
  }

  private void mutate(double[] genes, double scale) {
    for (int gene = 0; gene < GENES; gene++) {
      double moved = genes[gene] + 0.3 * scale * random.nextGaussian();
      genes[gene] = moved - Math.floor(moved);
    }
  }

  private void cross(double[] genes, double[] other) {
    for (int gene = 0; gene < GENES; gene++) {
      genes[gene] = random.nextBoolean() ? genes[gene] : other[gene];
    }
  }

  private double amplitudeOf(double[] genes) {
    return highest * StrictMath.pow(2, AMPLITUDE_OCTAVES * (genes[2] - 1));
  }

  /** Where the wave is off the difference is the signal itself, so only the pulses are summed. */
  private Individual individual(double[] genes) {
    double on = (0.08 + 0.1 * genes[0]) * rateHz;
    double period = on + (0.15 + 1.15 * genes[1]) * rateHz;
    double amplitude = amplitudeOf(genes);
    double difference = TIE_BREAK * amplitude * on;
    for (double start = (genes[3] - 1) * period; start < signal.length; start += period) {
      int end = Math.min(signal.length, (int) (start + on));
      for (int i = Math.max(0, (int) start); i < end; i++) {
        difference += Math.abs(amplitude - signal[i]) - signal[i];
      }
    }
    return new Individual(genes, difference);
  }
}
