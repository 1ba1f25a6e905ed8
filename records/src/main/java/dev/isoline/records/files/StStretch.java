package dev.isoline.records.files;

import java.util.List;

/**
 * Lengthens the QT of real beats. The signal from each QRS end to its T end is stretched, and the
 * quiet stretch after it is squeezed by as much, so R marks and RR stay where they were. Where that
 * leaves too little room before the next P wave, the end of the T wave is added onto what follows,
 * as in a real long QT at a fast rate.
 */
public final class StStretch {

  /** The next beat's P wave starts no earlier than this before its R mark. */
  private static final double P_ON_MILLIS = 230;

  /** Time after the T end that moves with it, so that a T end given early does no harm. */
  private static final double TAIL_MILLIS = 30;

  private static final double MIN_REST_MILLIS = 12;

  private final double qrsOffMillis;
  private final double tOffMillis;
  private final double byMillis;

  /** The first two are where this patient's QRS and T end, in milliseconds after the R mark. */
  public StStretch(double qrsOffMillis, double tOffMillis, double byMillis) {
    if (!(qrsOffMillis >= 0 && tOffMillis > qrsOffMillis && byMillis >= 0)) {
      throw new IllegalArgumentException(
          "cannot stretch from " + qrsOffMillis + " to " + tOffMillis + " by " + byMillis + " ms");
    }
    this.qrsOffMillis = qrsOffMillis;
    this.tOffMillis = tOffMillis;
    this.byMillis = byMillis;
  }

  /** Stretches every beat from a time on. The R marks are ascending sample indexes. */
  public Signal apply(Signal signal, long[] rSamples, double fromSeconds) {
    Signal result = signal.slice(0, signal.length());
    double perMilli = signal.rateHz() / 1000;
    for (int beat = 0; beat < rSamples.length; beat++) {
      double r = (double) rSamples[beat];
      double nextR = beat + 1 < rSamples.length ? (double) rSamples[beat + 1] : signal.length();
      double tOff = r + tOffMillis * perMilli;
      if (r < fromSeconds * signal.rateHz() || tOff >= nextR) {
        continue;
      }
      double nextP = nextR - P_ON_MILLIS * perMilli;
      Span span =
          new Span(
              r + qrsOffMillis * perMilli,
              tOff,
              Math.max(tOff, Math.min(tOff + TAIL_MILLIS * perMilli, nextP)),
              nextP,
              byMillis * perMilli);
      boolean room = span.tail + span.by + MIN_REST_MILLIS * perMilli <= nextP;
      for (int lead = 0; lead < signal.leads().size(); lead++) {
        if (room) {
          squeezeIn(signal.microvolts()[lead], result.microvolts()[lead], span);
        } else {
          addOnto(signal.microvolts()[lead], result.microvolts()[lead], span);
        }
      }
    }
    return result;
  }

  /** As {@link #apply(Signal, long[], double)}, for the beats of an annotation file. */
  public Signal apply(Signal signal, List<Annotation> annotations, double fromSeconds) {
    long[] rSamples =
        annotations.stream().filter(Annotation::isBeat).mapToLong(Annotation::sample).toArray();
    return apply(signal, rSamples, fromSeconds);
  }

  /** Positions of one beat, in samples. */
  private record Span(double qrsOff, double tOff, double tail, double nextP, double by) {

    /** Where in the old signal the sample at this index comes from. */
    double source(int index) {
      if (index <= tOff + by) {
        return qrsOff + (index - qrsOff) * (tOff - qrsOff) / (tOff + by - qrsOff);
      }
      return index <= tail + by
          ? index - by
          : nextP - (nextP - index) * (nextP - tail) / (nextP - tail - by);
    }
  }

  private static void squeezeIn(double[] before, double[] after, Span span) {
    for (int i = (int) Math.ceil(span.qrsOff); i < span.nextP; i++) {
      after[i] += at(before, span.source(i)) - before[i];
    }
  }

  private static void addOnto(double[] before, double[] after, Span span) {
    double level = at(before, span.tail);
    for (int i = (int) Math.ceil(span.qrsOff);
        i < Math.min(after.length, span.tail + span.by);
        i++) {
      after[i] += at(before, span.source(i)) - (i <= span.tail ? before[i] : level);
    }
  }

  private static double at(double[] samples, double position) {
    int whole = Math.min((int) position, samples.length - 2);
    return samples[whole] + (position - whole) * (samples[whole + 1] - samples[whole]);
  }
}
