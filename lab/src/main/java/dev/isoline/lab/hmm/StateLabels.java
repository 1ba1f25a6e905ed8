package dev.isoline.lab.hmm;

import dev.isoline.ecg.hmm.StateDuration;
import dev.isoline.ecg.hmm.Viterbi.Segment;
import dev.isoline.ecg.hmm.WaveState;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.training.MarkedLead;
import dev.isoline.lab.training.PlacedBeat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The true states of a stretch of signal. Samples in no segment are not labelled. */
record StateLabels(List<Segment> segments) {

  /** Thirty beats of one patient understate how much a wave's length can vary. */
  private static final double MIN_DEVIATION_OF_LOG = 0.1;

  /** The states of one beat as far as its marks tell, up to the next beat if that is marked. */
  static StateLabels of(MarkedLead lead, int beatNumber) {
    PlacedBeat beat = lead.beats().get(beatNumber);
    List<Segment> segments = new ArrayList<>();
    add(segments, WaveState.P, beat, Point.P_ON, beat, Point.P_OFF);
    add(segments, WaveState.BASELINE_1, beat, Point.P_OFF, beat, Point.QRS_ON);
    add(segments, WaveState.QRS, beat, Point.QRS_ON, beat, Point.QRS_OFF);
    add(segments, WaveState.T, beat, Point.QRS_OFF, beat, Point.T_OFF);
    if (beatNumber + 1 < lead.beats().size()) {
      PlacedBeat next = lead.beats().get(beatNumber + 1);
      if (beat.isFollowedBy(next)) {
        Point start = lead.hasPWaves() ? Point.P_ON : Point.QRS_ON;
        add(segments, WaveState.BASELINE_2, beat, Point.T_OFF, next, start);
      }
    }
    return new StateLabels(segments);
  }

  private static void add(
      List<Segment> to,
      WaveState state,
      PlacedBeat first,
      Point start,
      PlacedBeat last,
      Point end) {
    if (first.has(start) && last.has(end) && first.index(start) < last.index(end)) {
      to.add(new Segment(state, first.index(start), last.index(end)));
    }
  }

  /** The labels of so many samples from an index on, counted from there. */
  StateLabels cut(int from, int length) {
    return new StateLabels(
        segments.stream()
            .map(
                s ->
                    new Segment(
                        s.state(), Math.max(0, s.from() - from), Math.min(length, s.to() - from)))
            .filter(s -> s.from() < s.to())
            .toList());
  }

  /** Where a state begins. The second baseline's end is often unmarked, but not its onset. */
  IntStream onsets(WaveState state) {
    return state == WaveState.BASELINE_2
        ? segments.stream().filter(s -> s.state() == WaveState.T).mapToInt(Segment::to)
        : segments.stream().filter(s -> s.state() == state).mapToInt(Segment::from);
  }

  int samples() {
    return segments.stream().mapToInt(s -> s.to() - s.from()).sum();
  }

  /** How many labelled samples a decoded path gives the right state. Both are in order of time. */
  int agreement(List<Segment> path) {
    int samples = 0;
    int first = 0;
    for (Segment truth : segments) {
      while (first < path.size() && path.get(first).to() <= truth.from()) {
        first++;
      }
      for (int i = first; i < path.size() && path.get(i).from() < truth.to(); i++) {
        Segment found = path.get(i);
        if (found.state() == truth.state()) {
          samples += Math.min(found.to(), truth.to()) - Math.max(found.from(), truth.from());
        }
      }
    }
    return samples;
  }

  /** The plain Markov model's transitions. */
  List<StateDuration> unlimitedStays() {
    return WaveState.ALL.stream()
        .map(s -> StateDuration.unlimited(Statistics.mean(lengths(s))))
        .toList();
  }

  /** Limits on all states but the rest between two beats. */
  List<StateDuration> limitedStays() {
    List<StateDuration> stays = new ArrayList<>(unlimitedStays());
    for (WaveState state : WaveState.ALL) {
      if (state != WaveState.BASELINE_2) {
        double[] logs = Arrays.stream(lengths(state)).map(StrictMath::log).toArray();
        double deviation = Math.max(Statistics.deviation(logs), MIN_DEVIATION_OF_LOG);
        stays.set(state.ordinal(), StateDuration.limited(Statistics.mean(logs), deviation));
      }
    }
    return stays;
  }

  private double[] lengths(WaveState state) {
    return segments.stream()
        .filter(segment -> segment.state() == state)
        .mapToDouble(segment -> segment.to() - segment.from())
        .toArray();
  }
}
