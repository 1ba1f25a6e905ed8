package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the pairs of opposite slopes in the quadratic-spline wavelet transform at scales 1 to 4.
 * With several leads a modulus is the length of their vector, and opposite means an obtuse angle.
 */
final class WaveletPairs {

  static final int SCALES = 4;
  static final int HALF_COMPLEX = SampleCounts.ofMillis(80);

  /** Pairs are formed at scale 3, where a QRS has most of its energy. */
  private static final int PAIRING_SCALE = 2;

  private static final int FILTER_REACH = 16;
  private static final int PAIR_REACH = SampleCounts.ofMillis(100);

  /** A line of maxima may drift this far between scales. */
  private static final int DRIFT = 4;

  private static final int REACH = FILTER_REACH + PAIR_REACH + DRIFT;
  private static final int HISTORY = 2 * REACH;
  private static final int CAPACITY = HISTORY + Block.LENGTH;

  private final SignalWindow window;
  private final float[][] squares = new float[SCALES][CAPACITY];
  private final float[][] pairingSlopes;

  /**
   * Two slopes of opposite sign.
   *
   * @param moduli of the steeper one, by scale
   * @param partner the modulus of the other, at scale 3
   */
  record Pair(long index, float[] moduli, float partner, Deflections deflections) {
    static Pair read(StateReader in) {
      return new Pair(in.readLong(), in.readFloats(), in.readFloat(), Deflections.read(in));
    }

    /** The modulus at scale 2, where a T wave has little. */
    float slope() {
      return moduli[1];
    }

    void save(StateWriter out) {
      deflections.save(out.writeLong(index).writeFloats(moduli).writeFloat(partner));
    }
  }

  /**
   * What one block holds.
   *
   * @param samples how many the sums of squares, by scale, are taken over
   * @param scannedIndex no later pair lies before this
   */
  record Findings(List<Pair> pairs, double[] sumsOfSquares, int samples, long scannedIndex) {}

  WaveletPairs(int leads) {
    this(new SignalWindow(leads, HISTORY));
  }

  WaveletPairs(StateReader in) {
    this(new SignalWindow(in, HISTORY));
  }

  private WaveletPairs(SignalWindow window) {
    this.window = window;
    pairingSlopes = new float[window.leads()][CAPACITY];
  }

  void save(StateWriter out) {
    window.save(out);
  }

  Findings in(Block block, double minAmplitude) {
    window.add(block);
    return scan(block.length(), minAmplitude);
  }

  Findings atEnd(double minAmplitude) {
    window.add(window.levelContinuation());
    return scan(REACH, minAmplitude);
  }

  long scannedIndex() {
    return window.indexOf(window.length() - REACH);
  }

  private Findings scan(int samples, double minAmplitude) {
    transform();
    double[] sums = new double[SCALES];
    for (int scale = 0; scale < SCALES; scale++) {
      for (int i = REACH; i < REACH + samples; i++) {
        sums[scale] += squares[scale][i];
      }
    }
    List<Pair> pairs = new ArrayList<>();
    float[] curve = squares[PAIRING_SCALE];
    int end = window.length() - REACH;
    for (int place = Peaks.next(curve, REACH, end, PAIR_REACH);
        place < end;
        place = Peaks.next(curve, place + PAIR_REACH, end, PAIR_REACH)) {
      int partner = partnerOf(place);
      int from = (place + partner) / 2 - HALF_COMPLEX;
      int to = from + 2 * HALF_COMPLEX + 1;
      if (partner != place && window.spans(from, to, minAmplitude)) {
        pairs.add(pair(place, partner, Deflections.in(window, from, to)));
      }
    }
    return new Findings(pairs, sums, samples, scannedIndex());
  }

  /** The algorithme à trous, with centred filters. */
  private void transform() {
    Arrays.stream(squares).forEach(scale -> Arrays.fill(scale, 0));
    for (int lead = 0; lead < window.leads(); lead++) {
      float[] x = window.microvolts(lead);
      for (int scale = 0; scale < SCALES; scale++) {
        int hole = 1 << scale;
        int back = hole / 2;
        float[] smooth = new float[CAPACITY];
        for (int i = back; i < window.length() - hole + back; i++) {
          float slope = x[i - back + hole] - x[i - back];
          squares[scale][i] += slope * slope;
          if (scale == PAIRING_SCALE) {
            pairingSlopes[lead][i] = slope;
          }
        }
        for (int i = back + hole;
            scale + 1 < SCALES && i < window.length() - 2 * hole + back;
            i++) {
          int at = i - back;
          smooth[i] = 0.125f * (x[at - hole] + x[at + 2 * hole]) + 0.375f * (x[at] + x[at + hole]);
        }
        x = smooth;
      }
    }
  }

  /** The place nearby whose slope most opposes this one's, or the place itself if none does. */
  private int partnerOf(int place) {
    int partner = place;
    float mostOpposed = 0;
    for (int i = place - PAIR_REACH; i <= place + PAIR_REACH; i++) {
      float product = 0;
      for (float[] slopes : pairingSlopes) {
        product += slopes[i] * slopes[place];
      }
      if (product < mostOpposed) {
        mostOpposed = product;
        partner = i;
      }
    }
    return partner;
  }

  private Pair pair(int place, int partner, Deflections deflections) {
    float[] moduli = new float[SCALES];
    for (int scale = 0; scale < SCALES; scale++) {
      moduli[scale] =
          (float) Math.sqrt(Peaks.max(squares[scale], place - DRIFT, place + DRIFT + 1));
    }
    return new Pair(
        window.indexOf(place),
        moduli,
        (float) Math.sqrt(squares[PAIRING_SCALE][partner]),
        deflections);
  }

  /** How far before its pair's index a mark can lie. */
  static int markReach() {
    return PAIR_REACH / 2 + 1 + HALF_COMPLEX;
  }
}
