package dev.isoline.ecg.beat;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.beat.BeatClasses.Origin;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.rhythm.BlockedP;
import dev.isoline.ecg.rhythm.PacedBeat;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Names the rhythm of the conducted beats, window after window. */
final class RhythmReader {

  /** Irregularity is judged on this many RRs. */
  private static final int KEPT_RRS = 32;

  private static final int FEWEST_CHANGES = 5;

  /** The median change from one RR to the next, as a share of the RR. */
  private static final double IRREGULAR = 0.06;

  private static final double P_REPEATS = 0.5;

  /** Where a P wave would be, in milliseconds from the R mark. */
  private static final double P_FROM_MILLIS = -260;

  private static final double P_TO_MILLIS = -70;

  /** Premature beats are frequent from this many in a window: eight a minute. */
  private static final int FREQUENT = 2;

  private static final double OVER_A_DROPPED_BEAT = 2.2;
  private static final int FEWEST_SLOW_RRS = 4;

  private double[] rrMillis = {};

  RhythmReader() {}

  RhythmReader(StateReader in) {
    rrMillis = in.readDoubles();
  }

  void save(StateWriter out) {
    out.writeDoubles(rrMillis);
  }

  /** Takes the next window, and says whether RR is irregular with no P wave that repeats. */
  boolean isFibrillation(SampleBuffer signal, BeatClasses classes) {
    double[] all =
        DoubleStream.concat(Arrays.stream(rrMillis), Arrays.stream(classes.conductedRrs()))
            .toArray();
    rrMillis = Arrays.copyOfRange(all, Math.max(0, all.length - KEPT_RRS), all.length);
    double[] changes = Statistics.present(BeatClasses.changes(rrMillis));
    double irregularity = Statistics.median(changes) / Statistics.median(rrMillis);
    List<Member> beats = classes.conducted();
    if (changes.length < FEWEST_CHANGES
        || beats.size() < BeatClasses.FEWEST_BEATS
        || irregularity < IRREGULAR) {
      return false;
    }
    double p =
        new WaveFit(Average.of(signal, beats).strip(), P_FROM_MILLIS, P_TO_MILLIS)
            .repeatability(signal, beats);
    return p < P_REPEATS;
  }

  /**
   * A slow sinus node between runs of atrial beats shows as long RRs that keep coming back, too
   * long for one dropped beat. Gives their lower quartile, or NaN.
   */
  double slowSinusMillis() {
    double least = OVER_A_DROPPED_BEAT * Statistics.median(rrMillis);
    double[] slow = Arrays.stream(rrMillis).filter(rr -> rr > least).sorted().toArray();
    return slow.length >= FEWEST_SLOW_RRS ? slow[slow.length / 4] : Double.NaN;
  }

  /** The kind of a window that is neither noise nor ventricular. */
  static Rhythm.Kind kind(
      SampleBuffer signal,
      List<Complex> complexes,
      BeatClasses classes,
      @Nullable Template template,
      boolean fibrillation) {
    if (template != null && hasBlockedP(signal, classes, template)) {
      return Rhythm.Kind.BLOCK;
    }
    if (2 * complexes.stream().filter(beat -> PacedBeat.isAt(signal, beat.rIndex())).count()
        > complexes.size()) {
      return Rhythm.Kind.PACED;
    }
    if (fibrillation) {
      return Rhythm.Kind.IRREGULAR;
    }
    if (classes.count(Origin.VENTRICULAR) + classes.count(Origin.ATRIAL) >= FREQUENT) {
      return Rhythm.Kind.ECTOPY;
    }
    return classes.conducted().size() >= BeatClasses.FEWEST_BEATS
        ? Rhythm.Kind.REGULAR
        : Rhythm.Kind.UNKNOWN;
  }

  private static boolean hasBlockedP(SampleBuffer signal, BeatClasses classes, Template template) {
    Marks marks = template.estimate().marks();
    if (!(marks.pOff() > marks.pOn())) {
      return false;
    }
    var blocked = new BlockedP(template.strip(), marks);
    int found = 0;
    for (Member beat : classes.conducted()) {
      double rrMillis = beat.complex().rrAfterMillis();
      if (blocked.follows(signal, beat.alignedIndex(), rrMillis)) {
        // One is enough where a beat is plainly missing.
        found += rrMillis > 1.7 * classes.paceMillis() ? 2 : 1;
      }
    }
    return found >= 2;
  }
}
