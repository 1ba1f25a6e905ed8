package dev.isoline.lab.scoring;

import java.util.List;
import java.util.SplittableRandom;

/**
 * Splits patients into folds, numbered from 0. A patient's fold depends on the patient's id and the
 * seed alone, so models trained apart on different data sets all leave out the same people.
 */
public record Folds(int count, long seed) {

  public static final int MAX_COUNT = 20;

  /** Of the one split that all trained models share. */
  private static final long SHARED_SEED = 1;

  public Folds {
    if (count < 2 || count > MAX_COUNT) {
      throw new IllegalArgumentException(count + " folds is outside 2 to " + MAX_COUNT);
    }
  }

  /** The split that every trainer and {@code evaluate} use. */
  public static Folds shared(int count) {
    return new Folds(count, SHARED_SEED);
  }

  public int of(String patient) {
    return new SplittableRandom((seed << 32) ^ patient.hashCode()).nextInt(count);
  }

  /** The records to test on. */
  public List<AnnotatedRecord> inside(int fold, List<AnnotatedRecord> records) {
    return records.stream().filter(r -> of(r.patient()) == fold).toList();
  }

  /** The records to learn from. */
  public List<AnnotatedRecord> outside(int fold, List<AnnotatedRecord> records) {
    return records.stream().filter(r -> of(r.patient()) != fold).toList();
  }
}
