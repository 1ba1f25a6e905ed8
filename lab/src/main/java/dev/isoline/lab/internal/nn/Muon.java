package dev.isoline.lab.internal.nn;

import dev.isoline.ecg.nn.Matrices;
import java.util.Arrays;

/**
 * Muon (Jordan et al. 2024) for one matrix of weights: momentum whose singular values are evened
 * out by Newton-Schulz steps. The step is scaled to the size of Adam's (Liu et al. 2025), so that
 * one learning rate serves both.
 */
final class Muon implements Optimiser {

  private static final float MEMORY = 0.9f;
  private static final int EVENING_STEPS = 5;
  private static final double ADAM_STEP_SIZE = 0.2;

  private final float[] weights;
  private final float[] gradient;
  private final float[] momentum;
  private final int rows;
  private final int columns;

  Muon(float[] weights, int rows) {
    this.weights = weights;
    this.rows = rows;
    columns = weights.length / rows;
    gradient = new float[weights.length];
    momentum = new float[weights.length];
  }

  @Override
  public float[] gradient() {
    return gradient;
  }

  @Override
  public void step(double rate, double decay) {
    float[] direction = new float[weights.length];
    double squares = 1e-12;
    for (int i = 0; i < weights.length; i++) {
      // The small constant keeps a dead unit's momentum out of the slow subnormal range.
      momentum[i] = MEMORY * momentum[i] + gradient[i] + 1e-9f;
      direction[i] = MEMORY * momentum[i] + gradient[i];
      squares += direction[i] * direction[i];
    }
    direction = times(1 / Math.sqrt(squares), direction);
    for (int step = 0; step < EVENING_STEPS; step++) {
      direction = evened(direction);
    }
    float stride = (float) (rate * ADAM_STEP_SIZE * Math.sqrt(Math.max(rows, columns)));
    float kept = (float) (1 - rate * decay);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = kept * weights[i] - stride * direction[i];
    }
    Arrays.fill(gradient, 0);
  }

  /** The paper's quintic: with G = X Xᵀ, the next X is (3.4445 − 4.775 G + 2.0315 G²) X. */
  private float[] evened(float[] x) {
    float[] gram = new float[rows * rows];
    Products.addTransposed(rows, columns, rows, x, 0, x, 0, gram, 0);
    float[] factor = times(-4.775, gram);
    Products.add(rows, rows, rows, times(2.0315, gram), 0, gram, 0, factor, 0);
    float[] next = times(3.4445, x);
    Products.add(rows, rows, columns, factor, 0, x, 0, next, 0);
    return next;
  }

  private static float[] times(double factor, float[] values) {
    float[] product = new float[values.length];
    Matrices.add(product, (float) factor, values);
    return product;
  }
}
