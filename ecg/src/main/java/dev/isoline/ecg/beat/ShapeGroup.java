package dev.isoline.ecg.beat;

import dev.isoline.ecg.stage.Statistics;
import java.util.Comparator;
import java.util.List;

/** Beats of one shape. */
public record ShapeGroup(List<Member> members) {

  /**
   * @param position the beat's place in its window
   * @param shift samples to add to its R mark to line it up with the others
   * @param likeness to the group's most typical beat, at most 1
   */
  public record Member(Complex complex, int position, int shift, double likeness) {

    public long alignedIndex() {
      return complex.rIndex() + shift;
    }
  }

  /** The member that the others were lined up with. */
  Member typical() {
    return members.stream().max(Comparator.comparingDouble(Member::likeness)).orElseThrow();
  }

  double rrBeforeMillis() {
    return Statistics.median(
        members.stream().mapToDouble(member -> member.complex().rrBeforeMillis()).toArray());
  }

  /** How well the group stands for the rhythm. In bigeminy the beats that come late win. */
  double weight() {
    double sum = 0;
    for (Member member : members) {
      double rrMillis = member.complex().rrBeforeMillis();
      sum += Double.isNaN(rrMillis) ? 600 : Math.min(rrMillis, 1500);
    }
    return sum;
  }
}
