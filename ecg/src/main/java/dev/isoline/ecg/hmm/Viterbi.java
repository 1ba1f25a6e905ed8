package dev.isoline.ecg.hmm;

import static java.util.Comparator.comparingDouble;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The likeliest way to cut a signal into states that follow each other round the cardiac cycle,
 * each lasting as its {@link StateDuration} allows. The signal may begin and end in the middle of
 * any state.
 */
public final class Viterbi {

  private static final int STATES = WaveState.ALL.size();

  /** The samples from one index up to, not including, another. */
  public record Segment(WaveState state, int from, int to) {}

  private final float[][] onsetScores;
  private final List<StateDuration> stays;
  private final double logWithoutP;
  private final int length;

  /** By state and index: the log likelihood of all samples before the index. */
  private final double[][] sums;

  /** By state and index: the best score of a path that enters there, less {@link #sums}. */
  private final double[][] entries;

  /** By state and index: the best score of a path that leaves there, and where it had entered. */
  private final double[][] exits;

  private final int[][] enteredAt;

  /**
   * @param logLikelihood finite, by state and sample
   * @param onsetScores what a path gains when it enters a state at a sample
   * @param logWithoutP the cost of going from the second baseline straight to QRS
   */
  public static List<Segment> decode(
      float[][] logLikelihood,
      float[][] onsetScores,
      List<StateDuration> stays,
      double logWithoutP) {
    return new Viterbi(logLikelihood, onsetScores, stays, logWithoutP).path();
  }

  /** The paper's model: every beat has a P wave, and a state's first sample is like its others. */
  public static List<Segment> decode(float[][] logLikelihood, List<StateDuration> stays) {
    return decode(
        logLikelihood, new float[STATES][logLikelihood[0].length], stays, Double.NEGATIVE_INFINITY);
  }

  private Viterbi(
      float[][] logLikelihood,
      float[][] onsetScores,
      List<StateDuration> stays,
      double logWithoutP) {
    this.onsetScores = onsetScores;
    this.stays = stays;
    this.logWithoutP = logWithoutP;
    length = logLikelihood[0].length;
    sums = new double[STATES][length + 1];
    entries = new double[STATES][length + 1];
    exits = new double[STATES][length + 1];
    enteredAt = new int[STATES][length + 1];
    for (int state = 0; state < STATES; state++) {
      exits[state][0] = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < length; i++) {
        sums[state][i + 1] = sums[state][i] + logLikelihood[state][i];
      }
    }
  }

  private List<Segment> path() {
    for (int index = 1; index <= length; index++) {
      for (int state = 0; state < STATES; state++) {
        leave(state, index);
      }
      for (int state = 0; state < STATES && index < length; state++) {
        WaveState before = before(WaveState.ALL.get(state), index);
        double cost = before == WaveState.ALL.get(state).previous() ? 0 : logWithoutP;
        entries[state][index] =
            exits[before.ordinal()][index] + cost + onsetScores[state][index] - sums[state][index];
      }
    }
    WaveState state =
        Collections.max(WaveState.ALL, comparingDouble(last -> exits[last.ordinal()][length]));
    List<Segment> segments = new ArrayList<>();
    for (int to = length; to > 0; ) {
      int from = enteredAt[state.ordinal()][to];
      segments.add(new Segment(state, from, to));
      state = before(state, from);
      to = from;
    }
    Collections.reverse(segments);
    return segments;
  }

  private void leave(int state, int index) {
    StateDuration stay = stays.get(state);
    double[] entry = entries[state];
    double[] logProbability = stay.logProbability();
    int latest = index - stay.shortest();
    double best = Double.NEGATIVE_INFINITY;
    int bestFrom = 0;
    for (int from = Math.max(0, index - stay.longest()); from < index; from++) {
      // A state that the signal cuts off may have any length up to its limit.
      boolean cutOff = from == 0 || index == length;
      if (cutOff || from <= latest) {
        double score = cutOff ? entry[from] : entry[from] + logProbability[latest - from];
        if (score > best) {
          best = score;
          bestFrom = from;
        }
      }
    }
    double longer = exits[state][index - 1] - sums[state][index - 1] + stay.logLonger();
    exits[state][index] = Math.max(best, longer) + sums[state][index];
    enteredAt[state][index] = longer > best ? enteredAt[state][index - 1] : bestFrom;
  }

  private WaveState before(WaveState state, int index) {
    boolean withoutP =
        state == WaveState.QRS
            && exits[WaveState.BASELINE_2.ordinal()][index] + logWithoutP
                > exits[WaveState.BASELINE_1.ordinal()][index];
    return withoutP ? WaveState.BASELINE_2 : state.previous();
  }
}
