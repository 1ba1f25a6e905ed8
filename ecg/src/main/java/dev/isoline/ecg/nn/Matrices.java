package dev.isoline.ecg.nn;

/** The hot loops of the networks, in the form that the JIT compiler turns into vector code. */
public final class Matrices {

  private Matrices() {}

  /** Adds each row times its factor. Fastest when a row's length is a multiple of 8. */
  static void multiplyAdd(float[] factors, float[][] rows, float[] sum) {
    int[] used = new int[factors.length];
    int count = 0;
    for (int k = 0; k < factors.length; k++) {
      used[count] = k;
      count += factors[k] != 0 ? 1 : 0; // half of the values behind a rectifier are 0
    }
    addRows(sum, factors, rows, used, count);
  }

  /** Sets the negative values to zero, without a branch. */
  public static void rectify(float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (values[i] + Math.abs(values[i])) * 0.5f;
    }
  }

  /** Adds the first {@code count} of the used rows in their order, each times its factor. */
  static void addRows(float[] sum, float[] f, float[][] rows, int[] used, int count) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      int a = used[k];
      int b = used[k + 1];
      int c = used[k + 2];
      int d = used[k + 3];
      addFour(sum, f[a], rows[a], f[b], rows[b], f[c], rows[c], f[d], rows[d]);
    }
    for (; k < count; k++) {
      add(sum, f[used[k]], rows[used[k]]);
    }
  }

  /**
   * As {@code new float[rows][length]}, which leaves compiled code for a slow call into the JVM.
   */
  public static float[][] zeros(int rows, int length) {
    float[][] zeros = new float[rows][];
    for (int row = 0; row < rows; row++) {
      zeros[row] = new float[length];
    }
    return zeros;
  }

  public static void add(float[] sum, float factor, float[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * row[i];
    }
  }

  private static void addFour(
      float[] sum, float p, float[] a, float q, float[] b, float r, float[] c, float s, float[] d) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] = sum[i] + p * a[i] + q * b[i] + r * c[i] + s * d[i];
    }
  }
}
