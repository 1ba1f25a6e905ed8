package dev.isoline.lab.internal.nn;

/** Moves one array of weights against their gradient. */
interface Optimiser {

  /** Where the gradient is summed until the next step. */
  float[] gradient();

  /** Changes the weights in place, and clears the gradient. */
  void step(double rate, double decay);
}
