package dev.isoline.ecg.beat;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.rhythm.PacedBeat;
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

  /** A beat is early by this share of the pace: the more, the more the pace itself varies. */
  private static final double LEAST_AHEAD = 0.08;

  private static final double MOST_AHEAD = 0.25;
  private static final double AHEAD_PER_IRREGULARITY = 2;
  private static final double SLOW_SHARE = 0.45;

  /** The median change from one RR to the next, as a share of the RR. */
  private static final double IRREGULAR = 0.08;

  private static final double CLOSE = 0.93;
  private static final double UNLIKE = 0.86;
  private static final double UNLIKE_IN_EVERY_LEAD = 0.955;
  private static final double VENTRICULAR_EARLY = 0.9;
  private static final double FAST_RUN_MILLIS = 700;

  /** Widths, and then a size, as multiples of those of another shape. */
  private static final double WIDER = 1.2;

  private static final double NO_NARROWER = 0.9;
  private static final double NARROWEST = 0.75;
  private static final double MUCH_NARROWER = 0.6;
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
    List<Member> group = withoutStrays(conductedGroup(signal, grouping, usual), oscillating);
    shifts = new int[origins.length];
    for (Member member : group) {
      origins[member.position()] = Origin.CONDUCTED;
      shifts[member.position()] = member.shift();
    }
    conductedShape =
        group.size() < FEWEST_BEATS
            ? null
            : QrsShape.meanOf(
                group.stream().map(member -> QrsShape.at(signal, member.alignedIndex())).toList());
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
      }
    }
    if (reference != null) {
      findVentricularBeats(signal, reference, group);
    }
    conducted = group.stream().filter(member -> hasConductedShape(member.position())).toList();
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
   *
   * @param slowSinusMillis the RR of a sinus node that most beats are ahead of, or NaN
   */
  void findAtrialBeats(double slowSinusMillis) {
    double[] rrMillis = conductedRrs();
    double slow = Double.isNaN(slowSinusMillis) ? slowPace(rrMillis) : slowSinusMillis;
    double pace = slow;
    double ahead =
        irregularity > 0
            ? Math.min(MOST_AHEAD, LEAST_AHEAD + AHEAD_PER_IRREGULARITY * irregularity)
            : LEAST_AHEAD;
    for (int i = 0; i < origins.length; i++) {
      if (rrMillis[i] < (1 - ahead) * pace) {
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
   * The group that fills most of the time, unless its beats look ventricular beside those that the
   * patient had before, or beside a narrow group of this window that comes no earlier.
   */
  private List<Member> conductedGroup(SampleBuffer signal, Grouping grouping, UsualQrs usual) {
    ShapeGroup first = grouping.groups().get(0);
    int typical = first.typical().position();
    QrsShape known = usual.shape();
    if (known != null
        && first.rrBeforeMillis() < VENTRICULAR_EARLY * usual.rrMillis()
        && shapes.width(typical) > NARROW
        && shapes.widthOver(known, typical) > NO_NARROWER
        && shapes.bestLikeness(known, typical) < UNLIKE) {
      for (ShapeGroup other : grouping.groups()) {
        if (shapes.bestLikeness(known, other.typical().position()) >= UNLIKE) {
          return other.members();
        }
      }
      if (first.rrBeforeMillis() < SUSTAINED_RR_MILLIS
          && shapes.width(typical) > WIDE
          && shapes.widthOver(known, typical) > 1) {
        return List.of();
      }
    }
    for (ShapeGroup other : grouping.groups()) {
      if (shapes.width(other.typical().position()) < MUCH_NARROWER * shapes.width(typical)
          && other.members().size() >= Math.max(FEWEST_BEATS, first.members().size() / 2)
          && other.rrBeforeMillis() > VENTRICULAR_EARLY * first.rrBeforeMillis()
          && !PacedBeat.isAt(signal, complexes.get(typical).rIndex())) {
        return other.members();
      }
    }
    return first.members();
  }

  /** A beat may match the group in slopes and yet be far wider: that is a ventricular one. */
  private List<Member> withoutStrays(List<Member> group, LongPredicate oscillating) {
    double width =
        Statistics.median(
            group.stream().mapToDouble(member -> shapes.width(member.position())).toArray());
    return group.stream()
        .filter(member -> !oscillating.test(member.complex().rIndex()))
        .filter(
            member ->
                member.likeness() >= CLOSE
                    || shapes.width(member.position()) < WIDER * width
                    || Math.abs(member.shift()) > QrsShapes.MAX_SHIFT)
        .toList();
  }

  /**
   * A ventricular beat is unlike the conducted one in every lead, is not narrow or paced, and is
   * early or clearly wider. Less is asked of a beat that keeps a fast pace with a ventricular one.
   */
  private void findVentricularBeats(SampleBuffer signal, QrsShape reference, List<Member> group) {
    boolean[] unlike = new boolean[origins.length];
    for (int i = 0; i < origins.length; i++) {
      unlike[i] =
          origins[i] == Origin.ODD
              && (complexes.get(i).rrBeforeMillis() < FAST_RR_MILLIS
                  || !PacedBeat.isAt(signal, complexes.get(i).rIndex()))
              && shapes.sizeOver(reference, i) < LARGEST
              && shapes.bestLikeness(reference, i)
                  < (shapes.widthOver(reference, i) > WIDER ? CLOSE : UNLIKE);
      if (unlike[i]
          && shapes.width(i) > NARROW
          && shapes.widthOver(reference, i) > (isEarly(i) || keepsPace(i) ? NARROWEST : WIDER)
          && shapes.bestLeadLikeness(reference, i) < UNLIKE_IN_EVERY_LEAD) {
        origins[i] = Origin.VENTRICULAR;
      }
    }
    // One beat may join two that are sure. More would let noise make a run out of a single beat.
    Origin[] sure = origins.clone();
    group.forEach(member -> unlike[member.position()] = member.likeness() < UNLIKE);
    for (int i = 0; i < origins.length; i++) {
      for (int first = Math.max(0, i - 2);
          unlike[i] && first <= i && first + 2 < origins.length;
          first++) {
        long others =
            Arrays.stream(sure, first, first + 3).filter(Origin.VENTRICULAR::equals).count();
        if (others == 2 && isFast(first + 1) && isFast(first + 2)) {
          origins[i] = Origin.VENTRICULAR;
        }
      }
    }
  }

  private boolean isEarly(int beat) {
    return complexes.get(beat).rrBeforeMillis() < VENTRICULAR_EARLY * paceMillis;
  }

  private boolean isFast(int beat) {
    return complexes.get(beat).rrBeforeMillis() < FAST_RUN_MILLIS;
  }

  private boolean keepsPace(int beat) {
    return originAt(beat - 1) == Origin.VENTRICULAR && isFast(beat);
  }
}
