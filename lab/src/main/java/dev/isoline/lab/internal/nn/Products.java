package dev.isoline.lab.internal.nn;

import dev.ludovic.netlib.blas.BLAS;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Products of matrices that are stored column after column. They run on the system's BLAS where one
 * is installed, which is about ten times faster, and in plain Java otherwise.
 */
final class Products {

  private static final BLAS LIBRARY = load();

  private Products() {}

  private static BLAS load() {
    // The library warns of each implementation that it does not find, though any of them will do.
    Logger logger = Logger.getLogger(BLAS.class.getPackageName());
    logger.setLevel(Level.SEVERE);
    return BLAS.getInstance();
  }

  /** Adds {@code a × b} to {@code sum}. Each matrix starts at the given index of its array. */
  static void add(
      int rows,
      int inner,
      int columns,
      float[] a,
      int aAt,
      float[] b,
      int bAt,
      float[] sum,
      int sumAt) {
    LIBRARY.sgemm(
        "N", "N", rows, columns, inner, 1, a, aAt, rows, b, bAt, inner, 1, sum, sumAt, rows);
  }

  /** Adds {@code a × bᵀ} to {@code sum}. */
  static void addTransposed(
      int rows,
      int inner,
      int columns,
      float[] a,
      int aAt,
      float[] b,
      int bAt,
      float[] sum,
      int sumAt) {
    LIBRARY.sgemm(
        "N", "T", rows, columns, inner, 1, a, aAt, rows, b, bAt, columns, 1, sum, sumAt, rows);
  }
}
