package dev.isoline.ecg.hmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.hmm.Viterbi.Segment;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ViterbiTest {

  private static final int STATES = WaveState.ALL.size();
  private static final List<StateDuration> PLAIN =
      Collections.nCopies(STATES, StateDuration.unlimited(5));

  @Test
  void findsTheBestOfAllPaths() {
    var random = new SplittableRandom(1);
    var limited = new StateDuration(2, new double[] {-0.5, -1.5}, Double.NEGATIVE_INFINITY);
    List<StateDuration> stays =
        List.of(limited, StateDuration.unlimited(3), limited, limited, StateDuration.unlimited(2));
    for (int trial = 0; trial < 50; trial++) {
      var problem = new Problem(noise(random), noise(random), stays, -0.7);
      var path = Viterbi.decode(problem.evidence, problem.onsets, stays, problem.logWithoutP);

      double best = WaveState.ALL.stream().mapToDouble(s -> problem.best(s, 0)).max().orElseThrow();
      assertThat(problem.score(path)).isCloseTo(best, within(1e-6));
    }
  }

  @Test
  void limitsOnLengthPreventADoubleBeat() {
    float[][] evidence = evidenceFor("PPPP11QQQQTTTT2P1QTTTT222222PPPP11QQQQTT");
    var wave = StateDuration.limited(Math.log(6), 0.2);
    List<StateDuration> limited =
        List.of(wave, StateDuration.unlimited(2), wave, wave, StateDuration.unlimited(5));

    assertThat(complexes(Viterbi.decode(evidence, PLAIN))).isEqualTo(3);
    assertThat(complexes(Viterbi.decode(evidence, limited))).isEqualTo(2);
  }

  @Test
  void leavesOutThePWaveOnlyWhenAllowed() {
    float[][] evidence = evidenceFor("222222QQQQTTTT22");
    float[][] onsets = new float[STATES][evidence[0].length];

    assertThat(Viterbi.decode(evidence, onsets, PLAIN, -1))
        .extracting(Segment::state)
        .containsExactly(WaveState.BASELINE_2, WaveState.QRS, WaveState.T, WaveState.BASELINE_2);
    assertThat(Viterbi.decode(evidence, PLAIN)).extracting(Segment::state).contains(WaveState.P);
  }

  private static long complexes(List<Segment> path) {
    return path.stream().filter(segment -> segment.state() == WaveState.QRS).count();
  }

  private static float[][] evidenceFor(String states) {
    float[][] evidence = new float[STATES][states.length()];
    for (int i = 0; i < states.length(); i++) {
      evidence["P1QT2".indexOf(states.charAt(i))][i] = 4;
    }
    return evidence;
  }

  private static float[][] noise(SplittableRandom random) {
    float[][] values = new float[STATES][11];
    for (float[] row : values) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) random.nextGaussian();
      }
    }
    return values;
  }

  /** Scores paths straight from the model's definition. */
  private record Problem(
      float[][] evidence, float[][] onsets, List<StateDuration> stays, double logWithoutP) {

    double best(WaveState state, int from) {
      double best = Double.NEGATIVE_INFINITY;
      for (int to = from + 1; to <= length(); to++) {
        double rest = 0;
        if (to < length()) {
          rest = best(WaveState.ALL.get((state.ordinal() + 1) % STATES), to);
          if (state == WaveState.BASELINE_2) {
            rest = Math.max(rest, logWithoutP + best(WaveState.QRS, to));
          }
        }
        best = Math.max(best, score(new Segment(state, from, to)) + rest);
      }
      return best;
    }

    double score(List<Segment> path) {
      double sum = path.stream().mapToDouble(this::score).sum();
      for (int i = 1; i < path.size(); i++) {
        sum += path.get(i - 1).state() == path.get(i).state().previous() ? 0 : logWithoutP;
      }
      return sum;
    }

    double score(Segment segment) {
      int state = segment.state().ordinal();
      StateDuration stay = stays.get(state);
      int samples = segment.to() - segment.from();
      double sum = segment.from() > 0 ? onsets[state][segment.from()] : 0;
      for (float value : Arrays.copyOfRange(evidence[state], segment.from(), segment.to())) {
        sum += value;
      }
      sum += samples > stay.longest() ? (samples - stay.longest()) * stay.logLonger() : 0;
      boolean begunBefore = segment.from() == 0;
      if (begunBefore || (segment.to() == length() && samples <= stay.longest())) {
        return sum;
      }
      return samples < stay.shortest()
          ? Double.NEGATIVE_INFINITY
          : sum + stay.logProbability()[Math.min(samples, stay.longest()) - stay.shortest()];
    }

    int length() {
      return evidence[0].length;
    }
  }
}
