package dev.isoline.ecg.qrs;

/** Fills an input vector of a network, in order, with numbers of about unit size. */
final class CandidateFeatures {

  private final float[] values;
  private int count;

  CandidateFeatures(int size) {
    values = new float[size];
  }

  void add(float value) {
    values[count++] = value;
  }

  void addFlag(boolean value) {
    add(value ? 1 : 0);
  }

  /** Adds a value that is held within plus and minus a limit, scaled to reach 2 there. */
  void addWithin(float value, float limit) {
    add(2 / limit * (value > limit ? limit : value < -limit ? -limit : value));
  }

  /** Adds a ratio by its logarithm, held within this many doublings. */
  void addRatio(float ratio, float doublings) {
    addWithin(log2(ratio), doublings);
  }

  void skip(int unknown) {
    count += unknown;
  }

  float[] toArray() {
    if (count != values.length) {
      throw new IllegalStateException(count + " features in place of " + values.length);
    }
    return values;
  }

  /** The binary logarithm within 0.01: quick, and the same on every machine. */
  static float log2(float value) {
    int bits = Float.floatToRawIntBits(value);
    float fraction = (bits & 0x7fffff) * 0x1p-23f;
    return (bits >> 23) - 127 + fraction + 0.346f * fraction * (1 - fraction);
  }
}
