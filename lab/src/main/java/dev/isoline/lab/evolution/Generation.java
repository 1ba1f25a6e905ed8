package dev.isoline.lab.evolution;

/**
 * How far a run has come.
 *
 * @param run the name of the run
 * @param number from 0, the random population, to {@code last}
 * @param evaluations how many sets have been costed so far
 */
public record Generation(
    String run, int number, int last, long evaluations, double bestCost, double medianCost) {

  /** True for the first, the last, and about this many generations evenly between them. */
  public boolean isMilestone(int count) {
    return number == last || number % Math.max(1, last / count) == 0;
  }
}
