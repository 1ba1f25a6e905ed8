package dev.isoline.lab.tuning;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.evolution.Cost;
import dev.isoline.lab.scoring.Point;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;

/** Evaluations of all marks of all samples, in a second of one thread's CPU time. */
public record EvaluationSpeed(double cachedPerSecond, double uncachedPerSecond) {

  private static final int SETS = 8;
  private static final int ROUNDS = 3;

  public static EvaluationSpeed measure(
      Objective objective, List<Sample> samples, ParameterSet set) {
    List<Trial> cached = samples.stream().map(Trials::transformed).toList();
    List<Trial> uncached =
        samples.stream().map(s -> Trials.uncached(s, Tunable.delineator(set))).toList();
    List<ParameterSet> sets = new ArrayList<>(List.of(set));
    while (sets.size() < SETS) {
      sets.add(sets.size() % 2 == 0 ? set : Tunable.untuned(set));
    }
    return new EvaluationSpeed(
        perSecond(new TrialCost(objective, cached, Point.ALL), sets),
        perSecond(new TrialCost(objective, uncached, Point.ALL), sets));
  }

  private static double perSecond(Cost cost, List<ParameterSet> sets) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long fastestNanos = Long.MAX_VALUE;
    for (int round = 0; round < ROUNDS; round++) {
      long start = clock.getCurrentThreadCpuTime();
      cost.ofAll(sets);
      fastestNanos = Math.min(fastestNanos, clock.getCurrentThreadCpuTime() - start);
    }
    return sets.size() * 1e9 / Math.max(fastestNanos, 1);
  }
}
