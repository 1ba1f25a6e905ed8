package dev.isoline.lab.auto;

import java.util.List;
import java.util.SplittableRandom;

/** Seeded draws in the words that the augmentations use. */
record RandomDraws(SplittableRandom random) {

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  double between(double least, double most) {
    return least + random.nextDouble() * (most - least);
  }

  /** Evenly on a logarithmic scale. */
  double factor(double least, double most) {
    return least * StrictMath.pow(most / least, random.nextDouble());
  }

  double sign() {
    return chance(0.5) ? 1 : -1;
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  <T> T oneOf(List<T> items) {
    return items.get(below(items.size()));
  }
}
