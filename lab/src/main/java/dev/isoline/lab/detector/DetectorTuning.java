package dev.isoline.lab.detector;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.detector.NoiseFitness.Trial;
import dev.isoline.lab.evolution.Breeding;
import dev.isoline.lab.evolution.Crossover;
import dev.isoline.lab.evolution.Evolver;
import dev.isoline.lab.evolution.Genome;
import dev.isoline.lab.evolution.Mutation;
import dev.isoline.lab.evolution.Outcome;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.records.files.NoiseMix;
import dev.isoline.records.files.Signal;
import io.jenetics.Alterer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Tunes a QRS detector on the first lead of annotated records mixed with recorded noise, after
 * Hernando et al. (2014). Tuning uses the first half of each noise, and testing the second.
 */
public final class DetectorTuning {

  /** The condition with no noise added, in the result of {@link #test}. */
  public static final String CLEAN = "clean";

  private static final int[] SNRS_DB = {12, 6, 0, -6};
  private static final int TEST_SECONDS = 240;
  private static final int CLEAN_EXCERPTS = 3;

  private final TunableDetector detector;
  private final ParameterSet start;
  private final Map<String, Signal> noises;

  /** How the starting set and a tuned one do on the same signal. */
  public record Comparison(HernandoScore before, HernandoScore after) {
    public Comparison plus(Comparison other) {
      return new Comparison(before.plus(other.before), after.plus(other.after));
    }
  }

  /**
   * @param base gives the starting values, and all that is not tuned
   * @param noises by name, in a fixed order
   */
  public DetectorTuning(TunableDetector detector, ParameterSet base, Map<String, Signal> noises) {
    this.detector = detector;
    this.start = detector.chosenIn(base);
    this.noises = noises;
  }

  /** The paper's operators; it has 100 individuals and 23 generations. */
  public static Breeding breeding(int individuals, int generations) {
    return new Breeding(
        "hernando",
        individuals,
        generations,
        Alterer.of(
            new Crossover(0.3, 0.5, 0.2),
            Mutation.multiNonUniform(0.025, generations),
            Mutation.nonUniform(0.1, generations),
            Mutation.uniform(0.025)));
  }

  /**
   * Each record gives one excerpt with each noise, at ratios taken in turn, and some clean ones.
   */
  public Outcome tune(
      String name,
      List<AnnotatedRecord> records,
      int excerptSeconds,
      Breeding breeding,
      Evolver evolver) {
    var random = new SplittableRandom(evolver.seed());
    List<NoiseMix> mixes =
        noises.values().stream()
            .map(noise -> new NoiseMix(noise.slice(0, noise.length() / 2)))
            .toList();
    List<Trial> noisy = new ArrayList<>();
    List<Trial> clean = new ArrayList<>();
    for (int i = 0; i < records.size(); i++) {
      Excerpt whole = Excerpt.whole(records.get(i));
      for (int noise = 0; noise < mixes.size(); noise++) {
        Excerpt part = whole.part(random.nextDouble(), excerptSeconds);
        int snrDb = SNRS_DB[(i + noise) % SNRS_DB.length];
        noisy.add(trial(part.withNoise(mixes.get(noise), snrDb, random.nextDouble(900))));
      }
      mostIrregular(whole, excerptSeconds).forEach(part -> clean.add(trial(part)));
    }
    var fitness = new NoiseFitness(noisy, clean, start, detector.genes(), evolver.seed());
    return evolver.minimize(name, new Genome(start, detector.genes()), breeding, fitness);
  }

  /** Scores one record whole and clean, and an excerpt of it under each noise at each ratio. */
  public Map<String, Comparison> test(AnnotatedRecord record, ParameterSet tuned) {
    var random = new SplittableRandom(record.name().hashCode());
    Excerpt whole = Excerpt.whole(record);
    Map<String, Comparison> results = new LinkedHashMap<>();
    results.put(CLEAN, compare(whole, tuned));
    noises.forEach(
        (name, noise) -> {
          var mix = new NoiseMix(noise.slice(noise.length() / 2, noise.length()));
          for (int snrDb : SNRS_DB) {
            Excerpt part = whole.part(random.nextDouble(), TEST_SECONDS);
            results.put(
                name + " " + snrDb + " dB",
                compare(part.withNoise(mix, snrDb, random.nextDouble(900)), tuned));
          }
        });
    return results;
  }

  private Comparison compare(Excerpt excerpt, ParameterSet tuned) {
    Trial trial = trial(excerpt);
    return new Comparison(trial.apply(start), trial.apply(tuned));
  }

  private Trial trial(Excerpt excerpt) {
    Function<ParameterSet, long[]> marks = detector.prepare(excerpt.blocks(), start);
    Excerpt.Truth truth = excerpt.truth();
    return set -> truth.score(marks.apply(set));
  }

  /** Early and ectopic beats are what a set that is tuned against noise is tempted to drop. */
  private static List<Excerpt> mostIrregular(Excerpt whole, int seconds) {
    int count = Math.max(1, (int) (whole.seconds() / seconds));
    return IntStream.range(0, count)
        .mapToObj(i -> whole.part((double) i / Math.max(1, count - 1), seconds))
        .sorted(Comparator.comparingDouble(part -> -irregularity(part.truth().beatMillis())))
        .limit(CLEAN_EXCERPTS)
        .toList();
  }

  private static double irregularity(double[] beats) {
    double sum = 0;
    for (int i = 2; i < beats.length; i++) {
      sum += Math.abs(beats[i] - 2 * beats[i - 1] + beats[i - 2]) / (beats[i] - beats[i - 2] + 1);
    }
    return sum;
  }
}
