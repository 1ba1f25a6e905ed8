package dev.isoline.lab.auto;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.wander.Conditioned;
import dev.isoline.records.Recording;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What a ward does to a signal: recorded noise, narrow filters, clipping and leads come loose. */
final class Artefacts {

  private final List<float[]> noises;
  private final RandomDraws draws;

  /** With no recorded noises, it adds the other artefacts only. */
  Artefacts(List<float[]> noises, RandomDraws draws) {
    this.noises = noises;
    this.draws = draws;
  }

  /** The first half of each noise record, which leaves the second for tests. */
  static List<float[]> noisesIn(Path nstdb) {
    return Stream.of("em", "em", "ma", "bw")
        .map(name -> Conditioned.of(Recording.open(nstdb.resolve(name))).microvolts())
        .flatMap(Arrays::stream)
        .map(channel -> Arrays.copyOf(channel, channel.length / 2))
        .toList();
  }

  void addTo(Strip strip) {
    float[][] leads = strip.microvolts();
    double noiseShare = draws.chance(0.55) ? draws.factor(0.003, 0.04) : 0;
    int smoothings = draws.chance(0.25) ? 1 + draws.below(3) : 0;
    int loose = leads.length > 1 && draws.chance(0.06) ? draws.below(leads.length) : -1;
    for (int lead = 0; lead < leads.length; lead++) {
      float[] samples = leads[lead];
      double size = Draft.qrsSize(samples, Strip.R_INDEX);
      if (!noises.isEmpty() && (noiseShare > 0 || lead == loose)) {
        addNoise(
            samples,
            size * (lead == loose ? draws.factor(0.1, 3) : noiseShare * draws.factor(0.6, 1.6)));
      }
      for (int pass = 0; pass < smoothings; pass++) {
        smooth(samples);
      }
      double tilt = draws.chance(0.3) ? size * draws.between(-0.1, 0.1) / Strip.LENGTH : 0;
      double hiss = draws.chance(0.3) ? size * draws.factor(0.002, 0.02) : 0;
      double most = draws.chance(0.03) ? size * draws.between(0.4, 0.7) : Double.MAX_VALUE;
      double sign = draws.chance(0.15) ? -1 : 1;
      for (int i = 0; i < samples.length; i++) {
        double value =
            samples[i] + tilt * (i - Strip.R_INDEX) + (hiss > 0 ? draws.between(-hiss, hiss) : 0);
        samples[i] = (float) (sign * Math.max(-most, Math.min(most, value)));
      }
    }
  }

  /** Three stretches summed are more like the noise left in an average than one is. */
  private void addNoise(float[] samples, double deviation) {
    float[] noise = draws.oneOf(noises);
    float[] sum = new float[samples.length];
    for (int stretch = 0; stretch < 3; stretch++) {
      int from = draws.below(noise.length - sum.length);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += noise[from + i];
      }
    }
    double total = 0;
    double squares = 0;
    for (float value : sum) {
      total += value;
      squares += value * value;
    }
    double mean = total / sum.length;
    double gain = deviation / Math.sqrt(1 + squares / sum.length - mean * mean);
    for (int i = 0; i < sum.length; i++) {
      samples[i] += (float) (gain * (sum[i] - mean));
    }
  }

  private static void smooth(float[] samples) {
    float previous = samples[0];
    for (int i = 0; i < samples.length - 1; i++) {
      float current = samples[i];
      samples[i] = (previous + 2 * current + samples[i + 1]) / 4;
      previous = current;
    }
  }
}
