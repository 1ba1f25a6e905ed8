package dev.isoline.ecg.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides on candidates in order. One whose shape leaves doubt waits a second for those after it,
 * and is then judged by how it fits between the beats before and the likely beats after.
 */
final class RhythmContext {

  static final int REFRACTORY = SampleCounts.ofMillis(192);

  /** Peaks this close belong to one complex. */
  private static final int SAME_COMPLEX = SampleCounts.ofMillis(140);

  /** Of two candidates this close, one is usually a P wave, a T wave or noise. */
  private static final int CLOSE = SampleCounts.ofMillis(300);

  private static final int LOOK_AHEAD = SampleCounts.ofMillis(1200);
  private static final int LONGEST_RR = SampleCounts.ofMillis(3000);
  private static final float CERTAIN_ODDS = 6;
  private static final float ABSENT_ODDS = -8;

  private final BeatJudge judge;
  private final List<Candidate> open = new ArrayList<>();
  private final Polarity polarity;
  private final int[] intervals;
  private @Nullable Candidate lastBeat;

  /** The best odds among the candidates refused since the last beat. */
  private float bestRefused = ABSENT_ODDS;

  /** Running means of the odds of beats and of refused candidates: how clear things have been. */
  private float beatOdds;

  private float refusedOdds = ABSENT_ODDS;

  RhythmContext(BeatJudge judge) {
    this.judge = judge;
    polarity = new Polarity();
    intervals = new int[9];
  }

  RhythmContext(StateReader in, BeatJudge judge) {
    this.judge = judge;
    polarity = new Polarity(in);
    intervals = in.readInts();
    for (int count = in.readInt(); count > 0; count--) {
      open.add(Candidate.read(in));
    }
    lastBeat = in.readBoolean() ? Candidate.read(in) : null;
    bestRefused = in.readFloat();
    beatOdds = in.readFloat();
    refusedOdds = in.readFloat();
  }

  void save(StateWriter out) {
    polarity.save(out);
    out.writeInts(intervals).writeInt(open.size());
    open.forEach(candidate -> candidate.save(out));
    out.writeBoolean(lastBeat != null);
    if (lastBeat != null) {
      lastBeat.save(out);
    }
    out.writeFloat(bestRefused).writeFloat(beatOdds).writeFloat(refusedOdds);
  }

  void add(Candidate candidate) {
    int last = open.size() - 1;
    if (last < 0 || candidate.index() - open.get(last).index() > SAME_COMPLEX) {
      open.add(candidate);
    } else if (candidate.merit() > open.get(last).merit()) {
      open.set(last, candidate);
    }
  }

  long earliestOpenIndex(long nextIndex) {
    return open.isEmpty() ? nextIndex : open.get(0).index();
  }

  /** Decides what can be decided, now that every candidate before an index has been added. */
  void decide(long knownIndex, ParameterSet parameters, LongConsumer marks) {
    while (!open.isEmpty() && open.get(0).index() + CLOSE <= knownIndex) {
      Candidate candidate = open.get(0);
      if (sinceBeat(candidate) < REFRACTORY) {
        open.remove(0);
        continue;
      }
      boolean certain = isCertain(candidate);
      if (!certain && candidate.index() + LOOK_AHEAD > knownIndex) {
        return;
      }
      open.remove(0);
      if (certain || isLikely(candidate, parameters)) {
        take(candidate);
        marks.accept(polarity.mark(candidate.deflections()));
      } else {
        bestRefused = Math.max(bestRefused, candidate.odds());
      }
    }
  }

  private boolean isCertain(Candidate candidate) {
    Candidate rival = bestBetween(candidate.index() + 1, candidate.index() + CLOSE);
    return candidate.odds() > CERTAIN_ODDS
        && sinceBeat(candidate) > CLOSE
        && (rival == null || rival.odds() < 0);
  }

  private boolean isLikely(Candidate candidate, ParameterSet parameters) {
    double belief = parameters.get(DetectorParameters.BEAT_BELIEF);
    float odds = judge.byRhythm(candidate.index(), describe(candidate));
    return odds > StrictMath.log(belief / (1 - belief));
  }

  private int sinceBeat(Candidate candidate) {
    return lastBeat == null
        ? LONGEST_RR
        : (int) Math.min(LONGEST_RR, candidate.index() - lastBeat.index());
  }

  private void take(Candidate beat) {
    if (sinceBeat(beat) < LONGEST_RR) {
      System.arraycopy(intervals, 0, intervals, 1, intervals.length - 1);
      intervals[0] = sinceBeat(beat);
    }
    beatOdds += (beat.odds() - beatOdds) / 6;
    refusedOdds += (bestRefused - refusedOdds) / 6;
    bestRefused = ABSENT_ODDS;
    lastBeat = beat;
  }

  private float[] describe(Candidate candidate) {
    int known = 0;
    while (known < intervals.length && intervals[known] > 0) {
      known++;
    }
    int[] sorted = Arrays.copyOf(intervals, known);
    Arrays.sort(sorted);
    int rr = known == 0 ? SampleCounts.ofMillis(800) : sorted[known / 2];
    float since = sinceBeat(candidate);

    var features = new CandidateFeatures(BeatJudge.RHYTHM_FEATURES);
    features.addWithin(candidate.odds(), 6);
    features.addWithin(beatOdds, 8);
    features.addWithin(refusedOdds, 8);
    features.addWithin(bestRefused, 8);
    features.addRatio(2 * since / Strip.RATE_HZ, 2);
    features.addRatio(since / rr, 1.5f);
    features.addWithin(Math.abs(since / rr - 1), 0.3f);
    features.addRatio(1.25f * rr / Strip.RATE_HZ, 1.5f);
    features.addWithin(known, intervals.length);
    features.addRatio(
        known < 3 ? 4 : 10f * (sorted[known * 3 / 4] - sorted[known / 4] + 2) / rr, 3);
    features.addRatio(known < 1 ? 1 : (float) intervals[0] / rr, 1);
    features.addRatio(known < 2 ? 1 : since / intervals[1], 1);
    features.addFlag(lastBeat == null);
    describeNeighbour(features, candidate, lastBeat);

    long index = candidate.index();
    describeNeighbour(features, candidate, bestBetween(index, index + REFRACTORY + 10));
    describeNeighbour(
        features,
        candidate,
        bestBetween(index + REFRACTORY + 10, index + SampleCounts.ofMillis(400)));
    // Would the rhythm go on from this candidate, or from the last beat without it?
    long due = index - (long) since + (since > 1.5f * rr ? 2L * rr : rr);
    features.addWithin(oddsNear(index + rr, rr, index), 8);
    features.addWithin(oddsNear(due, rr, index), 8);
    features.addWithin(oddsNear(due + rr, rr, index), 8);
    features.addFlag(rr > LOOK_AHEAD);
    Candidate next = firstLikelyWithin(index + LOOK_AHEAD);
    describeNeighbour(features, candidate, next);
    float until = next == null ? LOOK_AHEAD : next.index() - index;
    features.addRatio(until / rr, 1.5f);
    features.addRatio(2 * until / Strip.RATE_HZ, 2);
    features.addRatio((since + until) / (1.5f * rr), 1);
    features.addWithin(Math.abs((since + until) / rr - 1), 0.3f);
    features.addWithin(Math.abs((since + until) / rr - 2), 0.4f);
    features.addRatio(since / until, 2);
    Candidate best = bestBetween(index, index + LOOK_AHEAD);
    features.addRatio(best == null ? 1 : candidate.energy() / best.energy(), 6);
    return features.toArray();
  }

  private static void describeNeighbour(
      CandidateFeatures features, Candidate candidate, @Nullable Candidate neighbour) {
    features.addWithin(neighbour == null ? ABSENT_ODDS : neighbour.odds(), 8);
    features.addRatio(neighbour == null ? 1 : candidate.energy() / neighbour.energy(), 6);
  }

  private float oddsNear(long expected, int rr, long index) {
    Candidate near =
        bestBetween(expected - rr / 7, Math.min(expected + rr / 7, index + LOOK_AHEAD));
    return near == null ? ABSENT_ODDS : near.odds();
  }

  private @Nullable Candidate bestBetween(long from, long to) {
    Candidate best = null;
    for (Candidate candidate : open) {
      if (candidate.index() >= from
          && candidate.index() < to
          && (best == null || candidate.odds() > best.odds())) {
        best = candidate;
      }
    }
    return best;
  }

  private @Nullable Candidate firstLikelyWithin(long to) {
    for (Candidate candidate : open) {
      if (candidate.index() < to && candidate.odds() > 0) {
        return candidate;
      }
    }
    return null;
  }
}
