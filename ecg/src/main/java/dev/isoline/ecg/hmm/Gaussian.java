package dev.isoline.ecg.hmm;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * A weighted normal density with full covariance.
 *
 * @param cholesky the covariance's lower triangular root, row after row
 */
public record Gaussian(float logWeight, float[] mean, float[] cholesky) {

  /** From a positive definite covariance. */
  public static Gaussian of(double weight, double[] mean, double[][] covariance) {
    int size = mean.length;
    double[][] root = new double[size][size];
    float[] packed = new float[size * (size + 1) / 2];
    float[] centre = new float[size];
    for (int row = 0, at = 0; row < size; row++) {
      centre[row] = (float) mean[row];
      for (int column = 0; column <= row; column++) {
        double rest = covariance[row][column];
        for (int k = 0; k < column; k++) {
          rest -= root[row][k] * root[column][k];
        }
        root[row][column] = row == column ? Math.sqrt(rest) : rest / root[column][column];
        packed[at++] = (float) root[row][column];
      }
      if (!(root[row][row] > 0)) {
        throw new IllegalArgumentException("the covariance is not positive definite");
      }
    }
    return new Gaussian((float) StrictMath.log(weight), centre, packed);
  }

  static Gaussian read(StateReader in) {
    return new Gaussian(in.readFloat(), in.readFloats(), in.readFloats());
  }

  void write(StateWriter out) {
    out.writeFloat(logWeight).writeFloats(mean).writeFloats(cholesky);
  }

  /**
   * The logarithm of weight times density at each sample.
   *
   * @param observations by feature and sample
   * @param whitened scratch space of the same shape
   */
  public float[] logDensity(float[][] observations, float[][] whitened) {
    int length = observations[0].length;
    float[] result = new float[length];
    double determinantRoot = 1;
    for (int row = 0; row < mean.length; row++) {
      determinantRoot *= cholesky[row * (row + 3) / 2];
    }
    double volume = mean.length * StrictMath.log(2 * Math.PI) / 2 + StrictMath.log(determinantRoot);
    Arrays.fill(result, (float) (logWeight - volume));
    for (int row = 0, at = 0; row < mean.length; row++) {
      float[] residual = whitened[row];
      subtract(observations[row], mean[row], residual);
      for (int column = 0; column < row; column++) {
        addScaled(whitened[column], -cholesky[at++], residual);
      }
      normalise(residual, 1 / cholesky[at++], result);
    }
    return result;
  }

  private static void subtract(float[] values, float mean, float[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = values[i] - mean;
    }
  }

  private static void addScaled(float[] values, float factor, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * values[i];
    }
  }

  private static void normalise(float[] residual, float factor, float[] logDensity) {
    for (int i = 0; i < residual.length; i++) {
      float z = residual[i] * factor;
      residual[i] = z;
      logDensity[i] -= 0.5f * z * z;
    }
  }
}
