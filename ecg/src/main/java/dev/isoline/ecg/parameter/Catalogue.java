package dev.isoline.ecg.parameter;

import dev.isoline.ecg.Parameter;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gathers the parameters that the stages declare. */
public final class Catalogue {

  public static final Parameter ENGINE =
      Parameter.choice("engine", "What finds the waves of a beat", "auto", "wavelet", "hmm", "cnn");

  public static final List<Parameter> ALL =
      Stream.of(
              List.of(ENGINE),
              DetectorParameters.ALL,
              WaveletParameters.ALL,
              AutoParameters.ALL,
              HmmParameters.ALL,
              CnnParameters.ALL)
          .flatMap(List::stream)
          .toList();

  private static final Map<String, Integer> INDEXES =
      IntStream.range(0, ALL.size())
          .boxed()
          .collect(Collectors.toMap(i -> ALL.get(i).name(), i -> i));

  private Catalogue() {}

  public static int indexOf(String name) {
    Integer index = INDEXES.get(name);
    if (index == null) {
      throw new IllegalArgumentException("there is no parameter named '" + name + "'");
    }
    return index;
  }
}
