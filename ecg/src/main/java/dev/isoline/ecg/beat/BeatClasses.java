package dev.isoline.ecg.beat;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which beats of a window are conducted, early or ventricular, from their shape and timing. */
final class BeatClasses {

  enum Origin {
    CONDUCTED,
    /** The conducted shape, but early. */
    ATRIAL,
    VENTRICULAR,
    /** Another shape that is not clearly ventricular: aberrant, fused or disturbed by noise. */
    ODD
  }

  /** An RR under this is a rate of over 100 bpm. */
  static final double FAST_RR_MILLIS = 600;

  private static final double EARLY = 0.85;
  private static final double SLOW_SHARE = 0.45;

  /** Past this no beat is early, since there is no pace to be ahead of. */
  private static final double IRREGULAR = 0.08;

  private static final double SAME_SHAPE = 0.85;
  private static final double UNLIKE = 0.83;
  private static final double UNLIKE_IN_EVERY_LEAD = 0.93;
  private static final double VENTRICULAR_EARLY = 0.9;
  private static final double FAST_RUN_MILLIS = 700;
  private static final double WIDER = 1.2;
  private static final double LARGEST = 4;

  /** Widths as {@link QrsShape#width} gives them. Most conducted beats are under the first. */
  private static final double NARROW = 3.6;

  private static final double WIDE = 4.6;

  /** A rhythm that fills a window with no conducted beat is ventricular from 110 bpm. */
  private static final double SUSTAINED_RR_MILLIS = 545;

  /** Fewer conducted beats than this give no shape, rhythm or QT. */
  static final int FEWEST_BEATS = 3;

  private final List<Complex> complexes;
  private final QrsShapes shapes;
  private final Origin[] origins;
  private final int[] shifts;
  private final List<Member> conducted;
  private final @Nullable QrsShape conductedShape;
  private final double paceMillis;
  private final double irregularity;

  BeatClasses(
      SampleBuffer signal,
      List<Complex> complexes,
      QrsShapes shapes,
      Grouping grouping,
      UsualQrs usual,
      LongPredicate oscillating) {
    this.complexes = complexes;
    this.shapes = shapes;
    origins = new Origin[complexes.size()];
    Arrays.fill(origins, Origin.ODD);
    conducted =
        conductedGroup(grouping, usual).stream()
            .filter(member -> !oscillating.test(member.complex().rIndex()))
            .toList();
    shifts = new int[origins.length];
    for (Member member : conducted) {
      origins[member.position()] = Origin.CONDUCTED;
      shifts[member.position()] = member.shift();
    }
    conductedShape =
        conducted.size() < FEWEST_BEATS
            ? null
            : QrsShape.meanOf(
                conducted.stream()
                    .map(member -> QrsShape.at(signal, member.alignedIndex()))
                    .toList());
    double[] rrMillis = conductedRrs();
    double pace = Statistics.median(rrMillis);
    paceMillis =
        Double.isNaN(pace)
            ? Statistics.mean(complexes.stream().mapToDouble(Complex::rrBeforeMillis).toArray())
            : pace;
    irregularity = Statistics.median(changes(rrMillis)) / pace;
    QrsShape reference = conductedShape == null ? usual.shape() : conductedShape;
    for (int i = 0; i < origins.length; i++) {
      if (oscillating.test(complexes.get(i).rIndex())) {
        origins[i] = Origin.VENTRICULAR;
      } else if (origins[i] == Origin.ODD && reference != null) {
        origins[i] = isVentricular(i, reference) ? Origin.VENTRICULAR : Origin.ODD;
      }
    }
  }

  /** The beats of the conducted or paced shape. There may be none. */
  List<Member> conducted() {
    return conducted;
  }

  /** Null if too few were seen. */
  @Nullable QrsShape conductedShape() {
    return conductedShape;
  }

  /** The usual RR of the window. */
  double paceMillis() {
    return paceMillis;
  }

  /** A beat outside the window counts as conducted. */
  Origin originAt(int position) {
    return position < 0 || position >= origins.length ? Origin.CONDUCTED : origins[position];
  }

  boolean isLast(Member member) {
    return member.position() == origins.length - 1;
  }

  int count(Origin origin) {
    return (int) Arrays.stream(origins).filter(origin::equals).count();
  }

  Beat.Kind kindAt(int position) {
    return switch (origins[position]) {
      case CONDUCTED -> Beat.Kind.NORMAL;
      case ATRIAL -> Beat.Kind.PREMATURE;
      case VENTRICULAR, ODD -> Beat.Kind.ECTOPIC;
    };
  }

  /** Whether RR changes much from beat to beat, for whatever reason. */
  boolean isUneven() {
    return irregularity > IRREGULAR;
  }

  /** For each beat, the RR before it if it and the beat before have the conducted shape, or NaN. */
  double[] conductedRrs() {
    return IntStream.range(0, origins.length)
        .mapToDouble(
            i -> hasConductedShape(i) && hasConductedShape(i - 1) ? alignedRrMillis(i) : Double.NaN)
        .toArray();
  }

  static double[] changes(double[] values) {
    return IntStream.range(1, values.length)
        .mapToDouble(i -> Math.abs(values[i] - values[i - 1]))
        .toArray();
  }

  /**
   * Finds the premature atrial beats, in a rhythm that has a pace to be ahead of. A beat is early
   * if it comes suddenly sooner than the last that was not, and so is each that keeps its new pace.
   */
  void findAtrialBeats() {
    double[] rrMillis = conductedRrs();
    double slow = slowPace(rrMillis);
    double pace = slow;
    for (int i = 0; i < origins.length; i++) {
      if (rrMillis[i] < EARLY * pace) {
        origins[i] = Origin.ATRIAL;
      } else if (!Double.isNaN(rrMillis[i])) {
        pace =
            originAt(i - 1) == Origin.ATRIAL
                ? Math.min(slow, rrMillis[i])
                : Math.min(1.05 * slow, rrMillis[i]);
      }
    }
  }

  /**
   * The RR that the slower half of the window's time is spent above: the sinus node's own, or near
   * it.
   */
  private static double slowPace(double[] rrMillis) {
    double[] sorted = Statistics.present(rrMillis);
    Arrays.sort(sorted);
    double left = Arrays.stream(sorted).sum() * SLOW_SHARE;
    for (int i = sorted.length - 1; i >= 0; i--) {
      left -= sorted[i];
      if (left <= 0 && i < sorted.length - 1) {
        return sorted[i];
      }
    }
    return Double.NaN;
  }

  /** The RR between like points of two beats, wherever the detector put their R marks. */
  private double alignedRrMillis(int position) {
    int shift = position == 0 ? 0 : shifts[position] - shifts[position - 1];
    return complexes.get(position).rrBeforeMillis() + shift * Strip.MILLIS_PER_SAMPLE;
  }

  private boolean hasConductedShape(int position) {
    return originAt(position) == Origin.CONDUCTED || originAt(position) == Origin.ATRIAL;
  }

  /**
   * The group that fills most of the time, unless it is fast, and wider than and unlike the beats
   * that the patient had before. Then it is the group that is like those, if there is one.
   */
  private List<Member> conductedGroup(Grouping grouping, UsualQrs usual) {
    List<Member> first = grouping.groups().get(0).members();
    QrsShape known = usual.shape();
    if (known == null) {
      return first;
    }
    int typical = grouping.groups().get(0).typical().position();
    if (shapes.bestLikeness(known, typical) >= SAME_SHAPE || shapes.width(typical) < WIDE) {
      return first;
    }
    double rrMillis =
        Statistics.median(
            first.stream().mapToDouble(member -> member.complex().rrBeforeMillis()).toArray());
    boolean early = rrMillis < 0.9 * usual.rrMillis();
    for (ShapeGroup group : grouping.groups()) {
      if (shapes.bestLikeness(known, group.typical().position()) >= SAME_SHAPE
          && (early || rrMillis < FAST_RR_MILLIS)
          && shapes.widthOver(known, typical) > 0.9) {
        return group.members();
      }
    }
    boolean sustained =
        rrMillis < SUSTAINED_RR_MILLIS && early && shapes.widthOver(known, typical) > 1;
    return sustained ? List.of() : first;
  }

  /**
   * Unlike the conducted beat in every lead, not narrow, not larger than a heart can make it, and
   * either early or clearly wider. Once a beat is ventricular, the next need only keep a fast pace.
   */
  private boolean isVentricular(int beat, QrsShape reference) {
    double rrMillis = complexes.get(beat).rrBeforeMillis();
    boolean early =
        rrMillis < VENTRICULAR_EARLY * paceMillis
            || (originAt(beat - 1) == Origin.VENTRICULAR && rrMillis < FAST_RUN_MILLIS);
    return shapes.width(beat) > NARROW
        && (early || shapes.widthOver(reference, beat) > WIDER)
        && shapes.sizeOver(reference, beat) < LARGEST
        && shapes.bestLikeness(reference, beat) < UNLIKE
        && shapes.bestLeadLikeness(reference, beat) < UNLIKE_IN_EVERY_LEAD;
  }
}
