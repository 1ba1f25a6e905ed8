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
  private final RandomDraws dice;

  /** Takes the first half of each noise record, which leaves the second for tests. */
  Artefacts(Path nstdb, RandomDraws dice) {
    this.dice = dice;
    noises =
        Stream.of("em", "em", "ma", "bw")
            .map(name -> Conditioned.of(Recording.open(nstdb.resolve(name))).microvolts())
            .flatMap(Arrays::stream)
            .map(channel -> Arrays.copyOf(channel, channel.length / 2))
            .toList();
  }

  void addTo(Strip strip) {
    float[][] leads = strip.microvolts();
    double noiseShare = dice.chance(0.55) ? dice.factor(0.003, 0.04) : 0;
    int smoothings = dice.chance(0.25) ? 1 + dice.below(3) : 0;
    int loose = leads.length > 1 && dice.chance(0.06) ? dice.below(leads.length) : -1;
    for (int lead = 0; lead < leads.length; lead++) {
      float[] samples = leads[lead];
      double size = Draft.qrsSize(samples, Strip.R_INDEX);
      if (noiseShare > 0 || lead == loose) {
        addNoise(
            samples,
            size * (lead == loose ? dice.factor(0.1, 3) : noiseShare * dice.factor(0.6, 1.6)));
      }
      for (int pass = 0; pass < smoothings; pass++) {
        smooth(samples);
      }
      double tilt = dice.chance(0.3) ? size * dice.between(-0.1, 0.1) / Strip.LENGTH : 0;
      double hiss = dice.chance(0.3) ? size * dice.factor(0.002, 0.02) : 0;
      double most = dice.chance(0.03) ? size * dice.between(0.4, 0.7) : Double.MAX_VALUE;
      double sign = dice.chance(0.3) ? -1 : 1;
      for (int i = 0; i < samples.length; i++) {
        double value =
            samples[i] + tilt * (i - Strip.R_INDEX) + (hiss > 0 ? dice.between(-hiss, hiss) : 0);
        samples[i] = (float) (sign * Math.max(-most, Math.min(most, value)));
      }
    }
  }

  /** Three stretches summed are more like the noise left in an average than one is. */
  private void addNoise(float[] samples, double deviation) {
    float[] noise = dice.oneOf(noises);
    float[] sum = new float[samples.length];
    for (int stretch = 0; stretch < 3; stretch++) {
      int from = dice.below(noise.length - sum.length);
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
