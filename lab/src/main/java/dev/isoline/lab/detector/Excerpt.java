package dev.isoline.lab.detector;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.BeatReference;
import dev.isoline.lab.scoring.BeatReference.Stretch;
import dev.isoline.records.files.NoiseMix;
import dev.isoline.records.files.Signal;
import java.util.Arrays;
import java.util.List;

/**
 * A stretch of a record's first lead with its true beats.
 *
 * @param startMillis in the record, on whose clock the reference is
 */
record Excerpt(Signal signal, double startMillis, BeatReference reference) {

  /** A beat this near to an end may be cut. */
  private static final double EDGE_MILLIS = 250;

  /** The truth of an excerpt, without its signal. */
  record Truth(double startMillis, Stretch scored, List<Stretch> unscored, double[] beatMillis) {

    HernandoScore score(long[] marks) {
      double[] found = new double[marks.length];
      int count = 0;
      for (long mark : marks) {
        double millis = startMillis + (double) mark * Strip.MILLIS_PER_SAMPLE;
        if (counts(millis, scored, unscored)) {
          found[count++] = millis;
        }
      }
      return HernandoScore.of(beatMillis, Arrays.copyOf(found, count));
    }
  }

  static Excerpt whole(AnnotatedRecord record) {
    return new Excerpt(Signal.of(record.recording().withLeads(0)), 0, record.beats().orElseThrow());
  }

  double seconds() {
    return signal.length() / signal.rateHz();
  }

  /**
   * So many seconds, or all there are, from a share of the way between the first and last start.
   */
  Excerpt part(double position, double seconds) {
    int length = (int) Math.min(signal.length(), seconds * signal.rateHz());
    int from = (int) (position * (signal.length() - length));
    return new Excerpt(
        signal.slice(from, from + length), startMillis + from * 1000 / signal.rateHz(), reference);
  }

  Excerpt withNoise(NoiseMix noise, double snrDb, double noiseFromSeconds) {
    return new Excerpt(
        noise.addTo(signal, new double[] {qrsMicrovolts()}, snrDb, noiseFromSeconds),
        startMillis,
        reference);
  }

  double qrsMicrovolts() {
    long[] beats =
        Arrays.stream(reference.rMillis())
            .mapToLong(t -> Math.round((t - startMillis) * signal.rateHz() / 1000))
            .toArray();
    return NoiseMix.qrsMicrovolts(signal.microvolts()[0], signal.rateHz(), beats);
  }

  List<Block> blocks() {
    return Conditioned.of(signal.chunks(signal.length())).blocks();
  }

  Truth truth() {
    var scored =
        new Stretch(startMillis + EDGE_MILLIS, startMillis + 1000 * seconds() - EDGE_MILLIS);
    double[] beats =
        Arrays.stream(reference.rMillis())
            .filter(t -> counts(t, scored, reference.unscored()))
            .toArray();
    return new Truth(startMillis, scored, reference.unscored(), beats);
  }

  private static boolean counts(double millis, Stretch scored, List<Stretch> unscored) {
    for (Stretch flutter : unscored) {
      if (flutter.contains(millis)) {
        return false;
      }
    }
    return scored.contains(millis);
  }
}
