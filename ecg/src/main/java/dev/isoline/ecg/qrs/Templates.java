package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/** The two commonest QRS shapes of one lead, band-passed: the usual beat and an ectopic one. */
final class Templates {

  static final int FEATURES = 6;

  private static final int TAPS = 16;
  private static final int STRIDE = 2;
  private static final int MAX_SHIFT = 6;
  private static final int HALF_SPAN = TAPS * STRIDE / 2;
  private static final float SAME_SHAPE = 0.7f;

  private Shape usual;
  private Shape other;

  /** A running mean of beats, and how it fitted the last candidate. */
  private static final class Shape {
    final float[] taps;
    float share;
    float correlation;
    float gain;
    int start;

    Shape(float[] taps, float share) {
      this.taps = taps;
      this.share = share;
    }

    void fit(float[] band, int place) {
      start = place - HALF_SPAN;
      correlation = 0;
      gain = 0;
      if (share == 0) {
        return;
      }
      float best = 0;
      for (int from = start - MAX_SHIFT, last = start + MAX_SHIFT; from <= last; from++) {
        float product = productAt(band, from);
        if (product > best) {
          best = product;
          start = from;
        }
      }
      float own = 1e-3f;
      float theirs = 1e-3f;
      for (int i = 0; i < TAPS; i++) {
        own += taps[i] * taps[i];
        theirs += band[start + STRIDE * i] * band[start + STRIDE * i];
      }
      correlation = best / (float) Math.sqrt((double) own * theirs);
      gain = best / own;
    }

    private float productAt(float[] band, int from) {
      float even = 0;
      float odd = 0;
      for (int i = 0; i < TAPS; i += 2) {
        even += taps[i] * band[from + STRIDE * i];
        odd += taps[i + 1] * band[from + STRIDE * (i + 1)];
      }
      return even + odd;
    }

    void blend(float[] band, int from, float weight) {
      for (int i = 0; i < TAPS; i++) {
        taps[i] += weight * (band[from + STRIDE * i] - taps[i]);
      }
    }

    void describe(CandidateFeatures features) {
      if (share == 0) {
        features.skip(FEATURES / 2);
        return;
      }
      // The last few hundredths of a correlation say the most.
      features.addRatio(0.5f / (1.02f - correlation), 4);
      features.addRatio(gain, 3);
      features.add(2 * share);
    }
  }

  Templates() {
    usual = new Shape(new float[TAPS], 0);
    other = new Shape(new float[TAPS], 0);
  }

  Templates(StateReader in) {
    usual = new Shape(in.readFloats(), in.readFloat());
    other = new Shape(in.readFloats(), in.readFloat());
  }

  void save(StateWriter out) {
    out.writeFloats(usual.taps).writeFloat(usual.share);
    out.writeFloats(other.taps).writeFloat(other.share);
  }

  /** Compares a candidate with both shapes, for the methods below. */
  void fit(float[] band, int place) {
    usual.fit(band, place);
    other.fit(band, place);
  }

  void describe(CandidateFeatures features) {
    usual.describe(features);
    other.describe(features);
  }

  /** The better of the two correlations. */
  float likeness() {
    return Math.max(usual.correlation, other.correlation);
  }

  /** Whether the candidate is all but a copy of a well-established usual beat. */
  boolean isUsualBeat() {
    return usual.share > 0.5f
        && usual.correlation > 0.95f
        && usual.gain > 0.7f
        && usual.gain < 1.4f;
  }

  /** Takes the fitted candidate as a beat. */
  void learn(float[] band, int place) {
    float step = 1f / 16;
    usual.share = usual.share < 1e-3f ? 0 : usual.share * (1 - step);
    other.share = other.share < 1e-3f ? 0 : other.share * (1 - step);
    // A near tie goes to the usual shape, so that the two do not split one kind of beat.
    Shape nearest = usual.correlation + 0.1f >= other.correlation ? usual : other;
    if (nearest.correlation > SAME_SHAPE) {
      nearest.share += step;
      nearest.blend(band, nearest.start, Math.max(0.125f, step / nearest.share));
    } else if (other.share < 2 * step) {
      other.share = step;
      other.blend(band, place - HALF_SPAN, 1);
    }
    if (other.share > usual.share) {
      Shape former = usual;
      usual = other;
      other = former;
    }
  }
}
