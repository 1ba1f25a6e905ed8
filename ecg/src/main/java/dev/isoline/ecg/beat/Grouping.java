package dev.isoline.ecg.beat;

import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.stage.SampleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The beats of a window sorted by shape: the most typical beat left takes all that are like it,
 * until none is left.
 *
 * @param groups the group that stands for the rhythm first
 * @param usualLikeness how alike two beats of one shape are; noise lowers it
 */
public record Grouping(List<ShapeGroup> groups, double usualLikeness) {

  private static final double CLEAN_THRESHOLD = 0.86;
  private static final double NOISY_THRESHOLD = 0.55;
  private static final double SURELY_ALIGNED = 0.9;

  /** Comparing with more beats than this does not find a better typical one. */
  private static final int PEERS = 8;

  public static Grouping of(SampleBuffer signal, List<Complex> complexes) {
    if (complexes.isEmpty()) {
      return new Grouping(List.of(), Double.NaN);
    }
    return of(new QrsShapes(signal, complexes), complexes);
  }

  static Grouping of(QrsShapes shapes, List<Complex> complexes) {
    double threshold =
        Math.max(NOISY_THRESHOLD, CLEAN_THRESHOLD - 2 * (1 - shapes.usualLikeness()));
    List<Integer> left = new ArrayList<>();
    for (int beat = 0; beat < complexes.size(); beat++) {
      left.add(beat);
    }
    List<ShapeGroup> groups = new ArrayList<>();
    while (!left.isEmpty()) {
      int typical = mostTypical(shapes, left);
      List<Member> members = new ArrayList<>();
      List<Integer> others = new ArrayList<>();
      for (int beat : left) {
        Member member = align(shapes, typical, beat, complexes.get(beat));
        if (beat == typical || member.likeness() >= threshold) {
          members.add(member);
        } else {
          others.add(beat);
        }
      }
      groups.add(new ShapeGroup(members));
      left = others;
    }
    groups.sort(Comparator.comparingDouble(ShapeGroup::weight).reversed());
    return new Grouping(groups, shapes.usualLikeness());
  }

  private static int mostTypical(QrsShapes shapes, List<Integer> beats) {
    double[] support = new double[beats.size()];
    int best = 0;
    for (int i = 0; i < support.length; i++) {
      for (int step = 1; step <= Math.min(PEERS, support.length - 1) / 2; step++) {
        int j = (i + step) % support.length;
        double vote = Math.max(0, shapes.likeness(beats.get(i), beats.get(j), 0) - 0.5);
        support[i] += vote;
        support[j] += vote;
      }
    }
    for (int i = 0; i < support.length; i++) {
      best = support[i] > support[best] ? i : best;
    }
    return beats.get(best);
  }

  /** The R mark may sit on R in one beat and on S in the next, so a poor match is sought widely. */
  private static Member align(QrsShapes shapes, int typical, int beat, Complex complex) {
    int bestShift = 0;
    double best = shapes.likeness(typical, beat, 0);
    for (int distance = 1; distance <= QrsShape.FARTHEST_SHIFT && beat != typical; distance++) {
      for (int shift = -distance; shift <= distance; shift += 2 * distance) {
        double likeness = shapes.likeness(typical, beat, shift);
        if (likeness > best
            && (distance <= QrsShapes.MAX_SHIFT || likeness >= QrsShapes.FAR_MATCH)) {
          best = likeness;
          bestShift = shift;
        }
      }
      if (best >= SURELY_ALIGNED && Math.abs(bestShift) < distance) {
        break;
      }
    }
    return new Member(complex, beat, bestShift, best);
  }
}
