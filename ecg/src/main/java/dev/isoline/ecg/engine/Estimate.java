package dev.isoline.ecg.engine;

import dev.isoline.ecg.Marks;

/**
 * The marks of an averaged beat, and how sure they are. NaN is not known.
 *
 * @param pBelief from 0 to 1, that there is a P wave
 * @param prSpreadMillis half the width of the 90 % interval of the PR
 * @param qtSpreadMillis half the width of the 90 % interval of the QT
 */
public record Estimate(Marks marks, double pBelief, double prSpreadMillis, double qtSpreadMillis) {

  /** Marks from an engine that cannot say how sure it is. */
  public static Estimate of(Marks marks) {
    return new Estimate(marks, Double.NaN, Double.NaN, Double.NaN);
  }

  public Estimate with(Marks other) {
    return new Estimate(other, pBelief, prSpreadMillis, qtSpreadMillis);
  }
}
