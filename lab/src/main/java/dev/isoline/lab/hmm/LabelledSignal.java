package dev.isoline.lab.hmm;

import dev.isoline.ecg.hmm.Emission;
import dev.isoline.ecg.hmm.Viterbi.Segment;
import dev.isoline.ecg.hmm.WaveState;
import java.util.ArrayList;
import java.util.List;

/** Observations by feature and sample, with their true states. */
record LabelledSignal(float[][] observations, StateLabels labels) {

  /** The parts one after another. */
  static LabelledSignal join(List<LabelledSignal> parts) {
    int length = parts.stream().mapToInt(LabelledSignal::length).sum();
    float[][] joined = new float[parts.get(0).observations.length][length];
    List<Segment> segments = new ArrayList<>();
    int start = 0;
    for (LabelledSignal part : parts) {
      for (int feature = 0; feature < joined.length; feature++) {
        System.arraycopy(part.observations[feature], 0, joined[feature], start, part.length());
      }
      segments.addAll(part.labels.cut(-start, length).segments());
      start += part.length();
    }
    return new LabelledSignal(joined, new StateLabels(segments));
  }

  int length() {
    return observations[0].length;
  }

  /** The moments of each state. */
  List<Moments> moments() {
    List<Moments> moments =
        WaveState.ALL.stream().map(state -> new Moments(observations.length)).toList();
    for (Segment segment : labels.segments()) {
      for (int i = segment.from(); i < segment.to(); i++) {
        moments.get(segment.state().ordinal()).add(observations, i);
      }
    }
    return moments;
  }

  /** By state and sample, with one Gaussian a state over some of the features. */
  float[][] logLikelihood(List<Moments> states, List<Integer> features) {
    float[][] chosen = features.stream().map(f -> observations[f]).toArray(float[][]::new);
    return states.stream()
        .map(moments -> new Emission(List.of(moments.gaussian(1, features))).logLikelihood(chosen))
        .toArray(float[][]::new);
  }
}
