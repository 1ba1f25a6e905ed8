package dev.isoline.ecg.beat;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.BeatClasses.Origin;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The beats that QT is measured on: conducted ones between conducted ones, or, where those are few
 * as in bigeminy, all that are on time. A beat is then cut off where an early beat begins.
 *
 * @param ends for each member, the index in its strip at which it is cut off
 * @param paceMillis the RR that the average stands for, if its own neighbours do not say; else NaN
 */
record ChosenBeats(List<Member> members, int[] ends, double paceMillis) {

  private static final int ENOUGH_UNDISTURBED = 4;

  private static final double ROOMY_RR_MILLIS = 600;
  private static final int ENOUGH_ROOMY = 6;

  /** Sooner than this after an ectopic beat, a beat still lies on that one's T wave. */
  private static final double RECOVERY_MILLIS = 560;

  /** An early beat starts this many samples before its R mark, at the most and at the least. */
  private static final int EARLIEST_ONSET = 36;

  private static final int LATEST_ONSET = 10;

  /** The same for the P wave of a premature atrial beat. */
  private static final int ATRIAL_ONSET = 50;

  /** Beats are taken that leave nearly as much room for the T wave as the roomiest third do. */
  private static final int NEARLY = 10;

  static ChosenBeats of(SampleBuffer signal, BeatClasses classes) {
    List<Member> whole =
        classes.conducted().stream().filter(member -> member.complex().hasWholeStrip()).toList();
    List<Member> onTime = whole.stream().filter(member -> isConducted(classes, member, 0)).toList();
    List<Member> undisturbed =
        onTime.stream()
            .filter(
                member ->
                    isConducted(classes, member, -1)
                        && isConducted(classes, member, 1)
                        && !endsEarly(member, classes))
            .toList();
    if (undisturbed.size() >= ENOUGH_UNDISTURBED || undisturbed.size() == whole.size()) {
      return whole(classes.isUneven() ? withRoom(undisturbed) : undisturbed);
    }
    List<Member> usable =
        (onTime.size() >= BeatClasses.FEWEST_BEATS ? onTime : whole)
            .stream()
                .filter(
                    member ->
                        isConducted(classes, member, -1)
                            || !(member.complex().rrBeforeMillis()
                                < Math.min(RECOVERY_MILLIS, classes.paceMillis())))
                .toList();
    if (usable.size() < BeatClasses.FEWEST_BEATS) {
      return whole(undisturbed);
    }
    int[] ends = cut(signal, usable, classes).ends;
    int[] sorted = ends.clone();
    Arrays.sort(sorted);
    int least =
        sorted[Math.min(sorted.length - BeatClasses.FEWEST_BEATS, 2 * sorted.length / 3)] - NEARLY;
    return new ChosenBeats(
        IntStream.range(0, ends.length)
            .filter(i -> ends[i] >= least)
            .mapToObj(usable::get)
            .toList(),
        Arrays.stream(ends).filter(end -> end >= least).toArray(),
        classes.paceMillis());
  }

  /** Where RR varies, an early next beat and its flutter or P wave would blur into the T wave. */
  private static List<Member> withRoom(List<Member> members) {
    List<Member> roomy =
        members.stream()
            .filter(member -> !(member.complex().rrAfterMillis() < ROOMY_RR_MILLIS))
            .toList();
    return roomy.size() >= ENOUGH_ROOMY ? roomy : members;
  }

  /** These very beats, each cut off where an early beat begins. */
  static ChosenBeats cut(SampleBuffer signal, List<Member> members, BeatClasses classes) {
    int[] ends = members.stream().mapToInt(member -> end(signal, member, classes)).toArray();
    return new ChosenBeats(members, ends, classes.paceMillis());
  }

  /** Beats that are not cut off. */
  static ChosenBeats whole(List<Member> members) {
    int[] ends = new int[members.size()];
    Arrays.fill(ends, Strip.LENGTH);
    return new ChosenBeats(members, ends, Double.NaN);
  }

  boolean isCut() {
    return clearMillis() < Strip.millisAt(Strip.LENGTH);
  }

  /** How long after the R mark most of the beats are still their own. */
  double clearMillis() {
    return Strip.millisAt(Statistics.median(Arrays.stream(ends).asDoubleStream().toArray()));
  }

  private static boolean isConducted(BeatClasses classes, Member member, int step) {
    return classes.originAt(member.position() + step) == Origin.CONDUCTED;
  }

  /** The beat after a window's last is not classed yet, so its timing decides. */
  private static boolean endsEarly(Member member, BeatClasses classes) {
    return classes.isLast(member) && member.complex().rrAfterMillis() < 0.8 * classes.paceMillis();
  }

  private static int end(SampleBuffer signal, Member member, BeatClasses classes) {
    double rrMillis = member.complex().rrAfterMillis();
    if (Double.isNaN(rrMillis)
        || (isConducted(classes, member, 1) && !endsEarly(member, classes))) {
      return Strip.LENGTH;
    }
    long nextR = member.complex().rIndex() + Math.round(rrMillis / Strip.MILLIS_PER_SAMPLE);
    long onset =
        classes.originAt(member.position() + 1) == Origin.ATRIAL
            ? nextR - ATRIAL_ONSET
            : onset(signal, nextR);
    return (int)
        Math.max(
            Strip.R_INDEX, Math.min(Strip.LENGTH, Strip.R_INDEX + onset - member.alignedIndex()));
  }

  /** The last calm moment before a complex: where the slope, going back, has fallen to a tenth. */
  private static long onset(SampleBuffer signal, long rIndex) {
    float[] slopes = new float[EARLIEST_ONSET + LATEST_ONSET];
    for (float[] x : signal.copy(rIndex - EARLIEST_ONSET - 2, slopes.length + 4)) {
      for (int i = 0; i < slopes.length; i++) {
        slopes[i] += Math.abs(x[i + 4] + x[i + 3] - x[i + 1] - x[i]);
      }
    }
    double steepest = Statistics.range(slopes);
    int at = 0;
    while (at < EARLIEST_ONSET - LATEST_ONSET && slopes[at] < 0.4 * steepest) {
      at++;
    }
    while (at > 0 && slopes[at] > 0.1 * steepest && slopes[at - 1] < 1.1 * slopes[at]) {
      at--;
    }
    return rIndex - EARLIEST_ONSET + at - 1;
  }
}
