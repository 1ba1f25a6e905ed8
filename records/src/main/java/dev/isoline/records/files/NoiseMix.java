package dev.isoline.records.files;

import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Adds recorded noise, such as {@code nstdb}'s, at a signal-to-noise ratio. Signal power is the QRS
 * peak-to-peak squared over 8; noise power is the variance within one-second pieces.
 */
public final class NoiseMix {

  private static final double QRS_HALF_WIDTH_SECONDS = 0.05;

  /** Long enough to hold a QRS at 30 bpm. */
  private static final double SEARCH_SECONDS = 2;

  /** Leads beyond the noise's own take it from this much later, so no two get the same. */
  private static final double LEAD_STAGGER_SECONDS = 7;

  private final Signal noise;

  /** Mixes in this noise, which is repeated where it is too short. Slice it to hold a part out. */
  public NoiseMix(Signal noise) {
    this.noise = noise;
  }

  /** Mixes at the size of QRS that {@link #qrsMicrovolts(double[], double)} finds. */
  public Signal addTo(Signal clean, double snrDb, double noiseFromSeconds) {
    double[] sizes =
        Arrays.stream(clean.microvolts())
            .mapToDouble(lead -> qrsMicrovolts(lead, clean.rateHz()))
            .toArray();
    return addTo(clean, sizes, snrDb, noiseFromSeconds);
  }

  /** Mixes at a given QRS peak-to-peak for each lead. */
  public Signal addTo(Signal clean, double[] qrsMicrovolts, double snrDb, double noiseFromSeconds) {
    double[][] mixed = new double[qrsMicrovolts.length][];
    for (int lead = 0; lead < mixed.length; lead++) {
      double[] stretch = stretch(lead, noiseFromSeconds, clean.rateHz(), clean.length());
      double wanted = qrsMicrovolts[lead] * qrsMicrovolts[lead] / 8 / Math.pow(10, snrDb / 10);
      double power = power(stretch, clean.rateHz());
      double gain = power > 0 ? Math.sqrt(wanted / power) : 0;
      double[] samples = clean.microvolts()[lead];
      Arrays.setAll(stretch, i -> samples[i] + gain * stretch[i]);
      mixed[lead] = stretch;
    }
    return new Signal(clean.rateHz(), clean.leads(), mixed);
  }

  /** The median peak-to-peak within 50 ms of these R marks. */
  public static double qrsMicrovolts(double[] lead, double rateHz, long[] rSamples) {
    int half = (int) Math.round(QRS_HALF_WIDTH_SECONDS * rateHz);
    double median =
        Statistics.median(
            Arrays.stream(rSamples)
                .filter(r -> r >= 0 && r < lead.length)
                .mapToDouble(r -> range(lead, (int) r - half, (int) r + half + 1))
                .toArray());
    return Double.isFinite(median) ? median : 0;
  }

  /** The same without marks: the steepest place of every two seconds stands for an R mark. */
  public static double qrsMicrovolts(double[] lead, double rateHz) {
    int piece = (int) Math.round(SEARCH_SECONDS * rateHz);
    int lag = (int) Math.round(0.02 * rateHz);
    long[] steepest = new long[Math.max(1, lead.length / piece)];
    for (int n = 0; n < steepest.length; n++) {
      double most = 0;
      for (int i = n * piece; i < Math.min((n + 1) * piece, lead.length - lag); i++) {
        if (Math.abs(lead[i + lag] - lead[i]) > most) {
          most = Math.abs(lead[i + lag] - lead[i]);
          steepest[n] = (long) i + lag / 2;
        }
      }
    }
    return qrsMicrovolts(lead, rateHz, steepest);
  }

  /** The mean variance within one-second pieces, in square microvolts. */
  public static double power(double[] microvolts, double rateHz) {
    int piece = Math.min(microvolts.length, (int) Math.round(rateHz));
    return IntStream.range(0, microvolts.length / piece)
        .mapToDouble(
            n -> {
              double[] part = Arrays.copyOfRange(microvolts, n * piece, (n + 1) * piece);
              double mean = Arrays.stream(part).sum() / piece;
              return Arrays.stream(part).map(v -> (v - mean) * (v - mean)).sum() / piece;
            })
        .average()
        .orElseThrow();
  }

  /** Noise at another rate. At its ends it turns back, which leaves no step. */
  private double[] stretch(int lead, double fromSeconds, double rateHz, int length) {
    int channels = noise.microvolts().length;
    double[] source = noise.microvolts()[lead % channels];
    int round = lead / channels;
    double start = (fromSeconds + round * LEAD_STAGGER_SECONDS) * noise.rateHz();
    int last = source.length - 1;
    double[] result = new double[length];
    for (int i = 0; i < length; i++) {
      double position = last - Math.abs((start + i * noise.rateHz() / rateHz) % (2 * last) - last);
      int whole = Math.min((int) position, last - 1);
      result[i] = source[whole] + (position - whole) * (source[whole + 1] - source[whole]);
    }
    return result;
  }

  private static double range(double[] lead, int from, int to) {
    var values =
        Arrays.stream(lead, Math.max(0, from), Math.min(lead.length, to)).summaryStatistics();
    return values.getMax() - values.getMin();
  }
}
