package dev.isoline.lab.internal.nn;

/** Adam (Kingma and Ba 2015) with decoupled weight decay, for one array of weights. */
public final class Adam implements Optimiser {

  private static final float MEAN_MEMORY = 0.9f;
  private static final float SQUARE_MEMORY = 0.99f;
  private static final float EPSILON = 1e-8f;

  private final float[] weights;
  private final float[] gradient;
  private final float[] mean;
  private final float[] square;
  private double meanBias = 1;
  private double squareBias = 1;

  public Adam(float[] weights) {
    this.weights = weights;
    gradient = new float[weights.length];
    mean = new float[weights.length];
    square = new float[weights.length];
  }

  @Override
  public float[] gradient() {
    return gradient;
  }

  @Override
  public void step(double rate, double decay) {
    meanBias *= MEAN_MEMORY;
    squareBias *= SQUARE_MEMORY;
    float stride = (float) (rate * Math.sqrt(1 - squareBias) / (1 - meanBias));
    float kept = (float) (1 - rate * decay);
    for (int i = 0; i < weights.length; i++) {
      // The small constants keep a dead unit's moments out of the slow subnormal range.
      mean[i] = MEAN_MEMORY * mean[i] + (1 - MEAN_MEMORY) * gradient[i] + 1e-20f;
      square[i] =
          SQUARE_MEMORY * square[i] + (1 - SQUARE_MEMORY) * gradient[i] * gradient[i] + 1e-20f;
      weights[i] = kept * weights[i] - stride * mean[i] / ((float) Math.sqrt(square[i]) + EPSILON);
      gradient[i] = 0;
    }
  }
}
