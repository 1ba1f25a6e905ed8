package dev.isoline.ecg.beat;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.engine.AveragingDelineator;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.stage.SampleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The beats of one window, grouped and classed, and the means to delineate them. */
final class WindowBeats {

  /** Bounds the work in a window. Beats of yet more shapes are artefacts, and get no marks. */
  private static final int MOST_OTHER_SHAPES = 3;

  /** When beats repeat less well than this, the detector is probably following noise. */
  private static final double NOISE_LIKENESS = 0.7;

  private final HeldSignal signal;
  private final Delineator delineator;
  private final ParameterSet parameters;
  private final Grouping grouping;
  private final NormalBeats rhythm;

  WindowBeats(
      HeldSignal signal, List<Complex> complexes, Delineator delineator, ParameterSet parameters) {
    this.signal = signal;
    this.delineator = delineator;
    this.parameters = parameters;
    grouping = Grouping.of(signal.samples(), complexes);
    rhythm = new NormalBeats(complexes, grouping.groups().get(0));
  }

  boolean areNoise() {
    return grouping.usualLikeness() < NOISE_LIKENESS;
  }

  /** The beats that QT is measured on: whole, normal, and between normal ones. */
  List<Member> measurable() {
    return grouping.groups().get(0).members().stream()
        .filter(member -> rhythm.isUndisturbed(member) && member.complex().hasWholeStrip())
        .toList();
  }

  /** Delineates the average of these beats, which follows an earlier one or none. */
  Template delineate(Average average, List<Member> members, @Nullable Strip earlier) {
    var source =
        new Template.Source(
            signal.samples(), members, rhythm.isIrregular(), grouping.usualLikeness(), earlier);
    return Template.of(average, source, delineator, parameters);
  }

  /** Every beat, in order. The template, if there is one, is that of the measurable beats. */
  List<Beat> delineateEach(@Nullable Template normal) {
    List<Beat> beats = new ArrayList<>();
    for (int rank = 0; rank < grouping.groups().size(); rank++) {
      List<Member> members = grouping.groups().get(rank).members();
      Function<Member, Marks> marker = marker(rank, members, normal);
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
    if (rank == 0 && normal != null) {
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
    Beat.Kind kind = areNoise() ? Beat.Kind.UNKNOWN : rhythm.kindOf(member);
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
