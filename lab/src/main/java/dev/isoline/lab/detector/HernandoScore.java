package dev.isoline.lab.detector;

import dev.isoline.lab.scoring.DetectionScore;

/**
 * The three criteria of Hernando et al. (2014), for whom a hit lies in a window of 50 ms around the
 * true beat, beside the usual count within 150 ms.
 *
 * @param jitterSum of the hits' distances from their beats, in milliseconds
 */
public record HernandoScore(
    DetectionScore narrow, DetectionScore ec57, double jitterSum, double jitterSquares) {

  static final HernandoScore NONE =
      new HernandoScore(DetectionScore.NONE, DetectionScore.NONE, 0, 0);

  private static final double NARROW_MILLIS = 25;
  private static final double EC57_MILLIS = 150;

  static HernandoScore of(double[] truthMillis, double[] foundMillis) {
    int hits = 0;
    double sum = 0;
    double squares = 0;
    int next = 0;
    for (double beat : truthMillis) {
      while (next < foundMillis.length && foundMillis[next] < beat - NARROW_MILLIS) {
        next++;
      }
      if (next < foundMillis.length && foundMillis[next] <= beat + NARROW_MILLIS) {
        double jitter = Math.abs(foundMillis[next++] - beat);
        hits++;
        sum += jitter;
        squares += jitter * jitter;
      }
    }
    return new HernandoScore(
        new DetectionScore(truthMillis.length, foundMillis.length, hits),
        DetectionScore.match(truthMillis, foundMillis, EC57_MILLIS),
        sum,
        squares);
  }

  HernandoScore plus(HernandoScore other) {
    return new HernandoScore(
        narrow.plus(other.narrow),
        ec57.plus(other.ec57),
        jitterSum + other.jitterSum,
        jitterSquares + other.jitterSquares);
  }

  /** The paper's C_err: the distance from perfect sensitivity and predictivity. */
  public double error() {
    return errorOf(narrow);
  }

  /** The same distance for hits within 150 ms. */
  public double ec57Error() {
    return errorOf(ec57);
  }

  public double meanJitterMillis() {
    return jitterSum / Math.max(1, narrow.hits());
  }

  public double jitterSdMillis() {
    double mean = meanJitterMillis();
    return Math.sqrt(Math.max(0, jitterSquares / Math.max(1, narrow.hits()) - mean * mean));
  }

  private static double errorOf(DetectionScore score) {
    double missed = 1 - score.sensitivityPercent() / 100;
    double extra = 1 - score.predictivityPercent() / 100;
    return Math.sqrt(missed * missed + extra * extra);
  }
}
