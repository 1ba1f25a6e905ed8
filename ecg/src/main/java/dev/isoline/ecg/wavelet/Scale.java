package dev.isoline.ecg.wavelet;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;

/**
 * One scale of a transform: a smoothed slope at each position. A "slope" in the searches is the
 * position of a local maximum of its modulus.
 */
final class Scale {

  static final int NONE = -1;

  final float[] values = new float[Strip.LENGTH];

  /**
   * The positions of the slopes in order, and for each position the index of the first slope at or
   * after it. Both are filled outwards from the R mark, only as far as a search has looked.
   */
  private final short[] slopes = new short[Strip.LENGTH];

  private final short[] ranks = new short[Strip.LENGTH];
  private final int first;
  private final int end;
  private int listedFrom;
  private int listedTo;

  /** Slopes are looked for from position {@code first} up to, but without, {@code end}. */
  Scale(int first, int end) {
    this.first = first;
    this.end = end;
    forgetSlopes();
  }

  /** To be called when the values have changed. */
  void forgetSlopes() {
    listedFrom = Strip.R_INDEX;
    listedTo = Strip.R_INDEX;
    ranks[Strip.R_INDEX] = Strip.R_INDEX;
  }

  /** Lists all the slopes, after which a search changes nothing here. */
  void listSlopes() {
    rank(first);
    rank(end);
  }

  /** 0 for {@link #NONE}. */
  float modulus(int slope) {
    return slope == NONE ? 0 : Math.abs(values[slope]);
  }

  boolean rises(int slope) {
    return values[slope] > 0;
  }

  /** The steepest slope from one position to another, both included. */
  int steepest(int from, int to) {
    int best = NONE;
    float most = 0;
    for (int k = rank(from), stop = rank(to + 1); k < stop; k++) {
      float modulus = Math.abs(values[slopes[k]]);
      if (modulus > most) {
        most = modulus;
        best = slopes[k];
      }
    }
    return best;
  }

  /** The steepest slope of the next run of opposite sign, walking from a slope up to a limit. */
  int opposite(int slope, int step, int limit) {
    float sign = rises(slope) ? -1 : 1;
    int best = NONE;
    float most = 0;
    for (int k = rank(slope) + step, stop = pastLimit(limit, step);
        (stop - k) * step > 0;
        k += step) {
      float value = sign * values[slopes[k]];
      if (value > most) {
        most = value;
        best = slopes[k];
      } else if (value < 0 && best != NONE) {
        break;
      }
    }
    return best;
  }

  /**
   * The last of a chain of slopes over a threshold, each within {@code pause} of the one before.
   */
  int outermost(int slope, int step, int limit, int pause, double threshold) {
    int outermost = slope;
    for (int k = rank(slope) + step, stop = pastLimit(limit, step);
        (stop - k) * step > 0 && (slopes[k] - outermost) * step <= pause;
        k += step) {
      if (Math.abs(values[slopes[k]]) > threshold) {
        outermost = slopes[k];
      }
    }
    return outermost;
  }

  /**
   * The peak between two positions: of the zero crossings between them, the one at which the signal
   * is highest, or lowest. Half-way if there is none.
   */
  double peak(int from, int to, boolean upward) {
    float sign = upward ? 1 : -1;
    double best = (from + to) / 2.0;
    float height = 0;
    float highest = Float.NEGATIVE_INFINITY;
    for (int i = from; i < to; i++) {
      float here = sign * values[i];
      float next = sign * values[i + 1];
      height += here;
      if (next <= 0 && here > 0 && height > highest) {
        highest = height;
        best = i + here / (here - next);
      }
    }
    return best;
  }

  /**
   * Walks away from a slope to where the modulus falls to a threshold, or has a local minimum, or
   * to the limit.
   */
  double edge(int slope, int step, int limit, double threshold) {
    float sign = rises(slope) ? 1 : -1;
    float here = sign * values[slope];
    int i = slope;
    for (; (limit - i) * step > 0; i += step) {
      float next = sign * values[i + step];
      if (next <= threshold) {
        return here <= threshold ? i : i + step * (here - threshold) / (here - next);
      }
      if (next > here) {
        return i;
      }
      here = next;
    }
    return i;
  }

  /** The root mean square of every fourth value, which is enough for a threshold. */
  double rms(int from, int to) {
    float sum = 0;
    int count = 0;
    for (int i = from; i < to; i += 4) {
      sum += values[i] * values[i];
      count++;
    }
    return Math.sqrt(sum / Math.max(count, 1));
  }

  private int pastLimit(int limit, int step) {
    return step > 0 ? rank(limit + 1) : rank(limit) - 1;
  }

  private int rank(int position) {
    int at = Math.max(first, Math.min(position, end));
    if (at > listedTo) {
      listUpTo(at);
    } else if (at < listedFrom) {
      listDownTo(at);
    }
    return ranks[at];
  }

  private void listUpTo(int position) {
    int rank = ranks[listedTo];
    int stepIn = stepAfter(listedTo - 1);
    for (int i = listedTo; i < position; i++) {
      int stepOut = stepAfter(i);
      slopes[rank] = (short) i;
      rank += slopesAt(i, stepIn, stepOut);
      ranks[i + 1] = (short) rank;
      stepIn = stepOut;
    }
    listedTo = position;
  }

  private void listDownTo(int position) {
    int rank = ranks[listedFrom];
    int stepOut = stepAfter(listedFrom - 1);
    for (int i = listedFrom - 1; i >= position; i--) {
      int stepIn = stepAfter(i - 1);
      slopes[rank - 1] = (short) i;
      rank -= slopesAt(i, stepIn, stepOut);
      ranks[i] = (short) rank;
      stepOut = stepIn;
    }
    listedFrom = position;
  }

  private int stepAfter(int position) {
    return Float.floatToRawIntBits(values[position + 1] - values[position]);
  }

  /** 1 or 0. Noise makes branches costly, so sign bits decide. */
  private int slopesAt(int position, int stepIn, int stepOut) {
    return ((stepIn ^ stepOut) & (stepOut ^ Float.floatToRawIntBits(values[position]))) >>> 31;
  }

  static int samples(ParameterSet set, Parameter millis) {
    return samples(set.get(millis));
  }

  static int samples(double millis) {
    return (int) Math.round(millis / Strip.MILLIS_PER_SAMPLE);
  }
}
