package dev.isoline.ecg.beat;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window.Status;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.engine.AveragingDelineator;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.engine.Estimate;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.stage.SampleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The beats of one window, grouped and classed, and the means to delineate them. */
final class WindowBeats {

  /** Bounds the work in a window. Beats of yet more shapes are artefacts, and get no marks. */
  private static final int MOST_OTHER_SHAPES = 3;

  /** When beats repeat less well than this, the detector is probably following noise. */
  private static final double NOISE_LIKENESS = 0.7;

  /** An RR this many times the usual one is a pause. */
  private static final double PAUSE = 1.5;

  private static final double ALWAYS_A_PAUSE_MILLIS = 2000;

  /** A QT from a few beats, or from every other one, is given only if it is this sure. */
  private static final double SURE_SPREAD_MILLIS = 60;

  private static final double USUAL_P_ON_MILLIS = -220;
  private static final double EARLIEST_CUT_MILLIS = 300;
  private static final double CLEAR_OF_CUT_MILLIS = 30;

  private final HeldSignal signal;
  private final List<Complex> complexes;
  private final Delineator delineator;
  private final ParameterSet parameters;
  private final Grouping grouping;
  private final BeatClasses classes;

  WindowBeats(
      HeldSignal signal,
      List<Complex> complexes,
      UsualQrs usual,
      LongPredicate oscillating,
      Delineator delineator,
      ParameterSet parameters) {
    this.signal = signal;
    this.complexes = complexes;
    this.delineator = delineator;
    this.parameters = parameters;
    var shapes = new QrsShapes(signal.samples(), complexes);
    grouping = Grouping.of(shapes, complexes);
    classes = new BeatClasses(signal.samples(), complexes, shapes, grouping, usual, oscillating);
  }

  BeatClasses classes() {
    return classes;
  }

  boolean areNoise() {
    return grouping.usualLikeness() < NOISE_LIKENESS;
  }

  /** Delineates the average of these beats, which follows an earlier one or none. */
  Template delineate(Average average, List<Member> members, @Nullable Strip earlier) {
    var source =
        new Template.Source(
            signal.samples(), members, classes.isUneven(), grouping.usualLikeness(), earlier);
    return Template.of(average, source, delineator, parameters);
  }

  /**
   * The same for beats that may be cut off. A late ventricular beat cuts through the next P wave,
   * and what is left of that hides the T end. So a second try cuts before the P wave.
   */
  Template delineate(Average average, ChosenBeats chosen, @Nullable Strip earlier) {
    Template first = delineate(average, chosen.members(), earlier).endingBy(chosen.clearMillis());
    Marks marks = first.estimate().marks();
    double pMillis =
        chosen.paceMillis() + (Double.isNaN(marks.pOn()) ? USUAL_P_ON_MILLIS : marks.pOn());
    if (marks.tOff() < pMillis
        || !(chosen.isCut() && pMillis < chosen.clearMillis() && pMillis > EARLIEST_CUT_MILLIS)) {
      return first;
    }
    Template second =
        delineate(average.cutAt(pMillis), chosen.members(), earlier)
            .endingBy(pMillis - CLEAR_OF_CUT_MILLIS);
    return second.status() == Status.OK ? second : first;
  }

  /** The QT of a few of the beats, taken as if they came at the window's pace; NaN if unsure. */
  double qtMillisOf(List<Member> members) {
    if (members.isEmpty()) {
      return Double.NaN;
    }
    var chosen = ChosenBeats.cut(signal.samples(), members, classes);
    Estimate estimate = delineate(Average.of(signal.samples(), chosen), chosen, null).estimate();
    return estimate.qtSpreadMillis() > SURE_SPREAD_MILLIS
        ? Double.NaN
        : estimate.marks().qtMillis();
  }

  int pauses() {
    return (int) complexes.stream().filter(this::endsPause).count();
  }

  /** The conducted beats that end a pause. */
  List<Member> afterPauses() {
    return classes.conducted().stream()
        .filter(member -> endsPause(member.complex()) && member.complex().hasWholeStrip())
        .toList();
  }

  private boolean endsPause(Complex beat) {
    return beat.rrBeforeMillis() >= Math.min(ALWAYS_A_PAUSE_MILLIS, PAUSE * classes.paceMillis());
  }

  /** Every beat, in order. The template, if there is one, is that of the conducted beats. */
  List<Beat> delineateEach(@Nullable Template normal) {
    List<Beat> beats = new ArrayList<>();
    for (int rank = 0; rank < grouping.groups().size(); rank++) {
      List<Member> members = grouping.groups().get(rank).members();
      boolean conducted = normal != null && members.contains(classes.conducted().get(0));
      Function<Member, Marks> marker = marker(rank, members, conducted ? normal : null);
      members.forEach(member -> beats.add(beat(member, marker.apply(member))));
    }
    beats.sort(Comparator.comparingLong(Beat::rMicros));
    return beats;
  }

  private Function<Member, Marks> marker(
      int rank, List<Member> members, @Nullable Template normal) {
    SampleBuffer samples = signal.samples();
    if (!(delineator instanceof AveragingDelineator)) {
      return member -> {
        Complex complex = member.complex();
        return delineator.delineate(
            samples.strip(complex.rIndex(), complex.rrBeforeMillis(), complex.rrAfterMillis()),
            parameters);
      };
    }
    if (normal != null) {
      return normal.carrier(samples);
    }
    if (areNoise() || rank > MOST_OTHER_SHAPES) {
      return member -> Marks.NONE;
    }
    List<Member> whole =
        members.stream().filter(member -> member.complex().hasWholeStrip()).toList();
    List<Member> averaged = whole.isEmpty() ? members : whole;
    return delineate(Average.of(samples, averaged), averaged, null).carrier(samples);
  }

  private Beat beat(Member member, Marks marks) {
    Complex complex = member.complex();
    Beat.Kind kind = areNoise() ? Beat.Kind.UNKNOWN : classes.kindAt(member.position());
    // An early beat has a P wave of its own, or none: the average's would be made up.
    boolean borrowedP = kind == Beat.Kind.PREMATURE && delineator instanceof AveragingDelineator;
    return new Beat(
        signal.microsAt(complex.rIndex()),
        complex.believable(borrowedP ? marks.withoutP() : marks),
        complex.rrBeforeMillis(),
        Double.NaN,
        kind,
        Math.max(0, member.likeness()),
        parameters.text(Catalogue.ENGINE),
        parameters.version());
  }
}
