package dev.isoline.lab.scoring;

/**
 * Detections against true events.
 *
 * @param beats how many there really are
 * @param found how many were reported
 * @param hits how many of those pair off with a true one
 */
public record DetectionScore(long beats, long found, long hits) {

  public static final DetectionScore NONE = new DetectionScore(0, 0, 0);

  /** The largest one-to-one pairing of two ascending lists of times. */
  public static DetectionScore match(double[] truth, double[] found, double window) {
    int hits = 0;
    for (int i = 0, j = 0; i < truth.length && j < found.length; ) {
      if (Math.abs(truth[i] - found[j]) <= window) {
        hits++;
        i++;
        j++;
      } else if (truth[i] < found[j]) {
        i++;
      } else {
        j++;
      }
    }
    return new DetectionScore(truth.length, found.length, hits);
  }

  public DetectionScore plus(DetectionScore other) {
    return new DetectionScore(beats + other.beats, found + other.found, hits + other.hits);
  }

  public long missed() {
    return beats - hits;
  }

  public long extra() {
    return found - hits;
  }

  /** Also called recall. */
  public double sensitivityPercent() {
    return 100.0 * hits / Math.max(beats, 1);
  }

  /** Also called precision. */
  public double predictivityPercent() {
    return 100.0 * hits / Math.max(found, 1);
  }

  public double f1Percent() {
    return 200.0 * hits / Math.max(beats + found, 1);
  }
}
