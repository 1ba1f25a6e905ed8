package dev.isoline.ecg.hmm;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One dimension of the observations: a wavelet at scale 2^level. Level 0 is the signal itself. */
public record Feature(Wavelet wavelet, int level) {

  public static final Feature RAW = new Feature(Wavelet.HAAR, 0);

  /** Every wavelet at every scale. */
  public static final List<Feature> COEFFICIENTS =
      Stream.of(Wavelet.values()).flatMap(wavelet -> allScalesOf(wavelet).stream()).toList();

  public Feature {
    if (level < 0 || level > Wavelet.LEVELS) {
      throw new IllegalArgumentException("level " + level + " is outside 0 to " + Wavelet.LEVELS);
    }
  }

  public static List<Feature> allScalesOf(Wavelet wavelet) {
    return IntStream.rangeClosed(1, Wavelet.LEVELS).mapToObj(l -> new Feature(wavelet, l)).toList();
  }

  /** The values of the features along a signal, by feature and sample. */
  public static float[][] observe(List<Feature> features, float[] signal) {
    Map<Wavelet, Integer> deepest = new EnumMap<>(Wavelet.class);
    features.forEach(feature -> deepest.merge(feature.wavelet, feature.level, Math::max));
    Map<Wavelet, float[][]> transforms = new EnumMap<>(Wavelet.class);
    deepest.forEach((wavelet, level) -> transforms.put(wavelet, wavelet.transform(signal, level)));
    return features.stream()
        .map(
            f ->
                f.level == 0
                    ? signal.clone()
                    : requireNonNull(transforms.get(f.wavelet))[f.level - 1])
        .toArray(float[][]::new);
  }

  @Override
  public String toString() {
    return level == 0 ? "signal" : wavelet.name().toLowerCase(Locale.ROOT) + "/" + (1 << level);
  }
}
