package dev.isoline.lab.hmm;

import dev.isoline.ecg.hmm.Emission;
import dev.isoline.ecg.hmm.Gaussian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Fits a mixture of Gaussians by giving each sample to its likeliest component, in rounds. */
final class MixtureFit {

  private static final int ROUNDS = 15;
  private static final int SAMPLES_FOR_EACH_FEATURE = 10;
  private static final int BATCH = 512;

  private MixtureFit() {}

  /** Observations are by feature and sample. A component left with too few samples is dropped. */
  static Emission of(float[][] observations, int components, SplittableRandom random) {
    int samples = observations[0].length;
    int fewest = SAMPLES_FOR_EACH_FEATURE * observations.length;
    int count = Math.max(1, Math.min(components, samples / (2 * fewest)));
    int[] owners = nearestSeeds(observations, random.ints(count, 0, samples).toArray());
    List<Integer> features = IntStream.range(0, observations.length).boxed().toList();
    List<Gaussian> mixture = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      Moments[] moments = new Moments[count];
      Arrays.setAll(moments, component -> new Moments(observations.length));
      for (int i = 0; i < samples; i++) {
        moments[owners[i]].add(observations, i);
      }
      mixture.clear();
      for (Moments component : moments) {
        if (component.count() >= Math.min(fewest, samples)) {
          mixture.add(component.gaussian((double) component.count() / samples, features));
        }
      }
      assign(observations, mixture, owners);
    }
    return new Emission(List.copyOf(mixture));
  }

  private static int[] nearestSeeds(float[][] observations, int[] seeds) {
    int[] owners = new int[observations[0].length];
    for (int i = 0; i < owners.length; i++) {
      double nearest = Double.MAX_VALUE;
      for (int seed = 0; seed < seeds.length; seed++) {
        double distance = 0;
        for (float[] values : observations) {
          distance += Math.abs(values[i] - values[seeds[seed]]);
        }
        if (distance < nearest) {
          nearest = distance;
          owners[i] = seed;
        }
      }
    }
    return owners;
  }

  private static void assign(float[][] observations, List<Gaussian> mixture, int[] owners) {
    for (int from = 0; from < owners.length; from += BATCH) {
      int length = Math.min(BATCH, owners.length - from);
      float[][] batch = new float[observations.length][];
      for (int feature = 0; feature < batch.length; feature++) {
        batch[feature] = Arrays.copyOfRange(observations[feature], from, from + length);
      }
      float[][] scratch = new float[batch.length][length];
      float[] best = new float[length];
      for (int component = 0; component < mixture.size(); component++) {
        float[] density = mixture.get(component).logDensity(batch, scratch);
        for (int i = 0; i < length; i++) {
          if (component == 0 || density[i] > best[i]) {
            best[i] = density[i];
            owners[from + i] = component;
          }
        }
      }
    }
  }
}
