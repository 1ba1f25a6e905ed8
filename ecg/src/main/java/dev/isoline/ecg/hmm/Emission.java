package dev.isoline.ecg.hmm;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.List;
import java.util.stream.IntStream;

/** What one state's observations look like: a Gaussian, or a mixture of them. */
public record Emission(List<Gaussian> components) {

  static Emission read(StateReader in) {
    return new Emission(IntStream.range(0, in.readInt()).mapToObj(i -> Gaussian.read(in)).toList());
  }

  void write(StateWriter out) {
    out.writeInt(components.size());
    components.forEach(component -> component.write(out));
  }

  /** By emission and sample, for observations by feature and sample. */
  public static float[][] logLikelihoods(List<Emission> emissions, float[][] observations) {
    return emissions.stream().map(e -> e.logLikelihood(observations)).toArray(float[][]::new);
  }

  /** Each sample's log likelihood under its likeliest component, as Viterbi would choose it. */
  public float[] logLikelihood(float[][] observations) {
    float[][] scratch = new float[observations.length][observations[0].length];
    float[] best = components.get(0).logDensity(observations, scratch);
    for (Gaussian component : components.subList(1, components.size())) {
      float[] density = component.logDensity(observations, scratch);
      for (int i = 0; i < best.length; i++) {
        best[i] = Math.max(best[i], density[i]);
      }
    }
    return best;
  }
}
