package dev.isoline.ecg.beat;

import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.rhythm.Alternans;
import dev.isoline.ecg.stage.SampleBuffer;
import java.util.List;

/**
 * The T-wave alternans of a window's chosen beats. Where the QT alternates, the longer is the one
 * that matters, and an average of both would be neither.
 *
 * @param microvolts NaN without eight evenly spaced beats in a row
 * @param measured the beats to measure QT on
 */
record AlternatingBeats(double microvolts, double millis, ChosenBeats measured) {

  /** Under this, odd and even beats are not delineated apart. */
  private static final double WORTH_TIMING_MICROVOLTS = 50;

  /** From this on, only the beats with the longer QT are measured. */
  private static final double APART_MILLIS = 30;

  /** If RR alternates by more than this share, the T wave only follows it. */
  private static final double EVEN_RR = 0.05;

  static AlternatingBeats of(SampleBuffer signal, WindowBeats beats, ChosenBeats chosen) {
    List<Member> row = longestRow(chosen.members());
    double paceMillis = beats.classes().paceMillis();
    if (row.size() < Alternans.FEWEST_BEATS
        || Alternans.flip(
                row.stream()
                    .skip(1)
                    .mapToDouble(member -> member.complex().rrBeforeMillis())
                    .toArray())
            > EVEN_RR * paceMillis) {
      return new AlternatingBeats(Double.NaN, Double.NaN, chosen);
    }
    double microvolts =
        Alternans.microvolts(
            signal, row.stream().mapToLong(Member::alignedIndex).toArray(), paceMillis);
    if (microvolts < WORTH_TIMING_MICROVOLTS) {
      return new AlternatingBeats(microvolts, Double.NaN, chosen);
    }
    List<Member> even = row.stream().filter(member -> member.position() % 2 == 0).toList();
    List<Member> odd = row.stream().filter(member -> member.position() % 2 == 1).toList();
    double longer = beats.qtMillisOf(even) - beats.qtMillisOf(odd);
    return new AlternatingBeats(
        microvolts,
        Math.abs(longer),
        Math.abs(longer) >= APART_MILLIS ? ChosenBeats.whole(longer > 0 ? even : odd) : chosen);
  }

  private static List<Member> longestRow(List<Member> members) {
    List<Member> longest = List.of();
    int start = 0;
    for (int i = 0; i < members.size(); i++) {
      start = i > 0 && members.get(i).position() == members.get(i - 1).position() + 1 ? start : i;
      longest = i + 1 - start > longest.size() ? members.subList(start, i + 1) : longest;
    }
    return longest;
  }
}
