package dev.isoline.optimizer.internal.evolution;

/**
 * How far a run has come.
 *
 * @param run the name of the run
 * @param number from 0, the random population, to {@code last}
 * @param evaluations how many sets have been costed so far
 */
public record Generation(
    String run, int number, int last, long evaluations, double bestCost, double medianCost) {}
