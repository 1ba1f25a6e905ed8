package dev.isoline.ops.internal.command;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.lab.evolution.Breeding;
import dev.isoline.lab.evolution.Evolver;
import dev.isoline.lab.tuning.Objective;
import dev.isoline.lab.tuning.Tunable;
import dev.isoline.lab.tuning.Tuner;
import dev.isoline.records.BadInputException;
import dev.isoline.records.files.ParameterFile;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a delineator is tuned, and from where. */
final class TunerOptions {

  private enum Operators {
    DUMONT,
    REFINING
  }

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      description = "wavelet (the default), or auto, of which the shifts are tuned.")
  private Tunable engine = Tunable.WAVELET;

  @Option(
      names = "--objective",
      paramLabel = "NAME",
      description =
          "pooled (the default): the error that a ward sees. dumont: the paper's cost, by its best-lead rule.")
  private Objective objective = Objective.POOLED;

  @Option(
      names = "--operators",
      paramLabel = "NAME",
      description = "dumont (the default): the paper's. refining: mostly small steps.")
  private Operators operators = Operators.DUMONT;

  @Option(names = "--individuals", paramLabel = "N", description = "Default: 60.")
  private int individuals = 60;

  @Option(names = "--generations", paramLabel = "N", description = "For each stage. Default: 80.")
  private int generations = 80;

  @Option(
      names = "--parameters",
      paramLabel = "FILE",
      description =
          "The set to start from. Default: Table II of the paper for wavelet, else the shipped.")
  private @Nullable Path parameterFile;

  @Option(
      names = "--no-verification",
      description = "Leave out the check of P and T against the isoelectric level.")
  private boolean noVerification;

  ParameterSet start() {
    ParameterSet set = ParameterSet.defaults();
    if (parameterFile != null) {
      set = ParameterFile.read(parameterFile);
    } else if (engine == Tunable.WAVELET) {
      set = Tunable.untuned(set);
    }
    set = set.with(Map.of(Catalogue.ENGINE.name(), engine.name().toLowerCase(Locale.ROOT)));
    return noVerification ? set.with(Map.of(WaveletParameters.VERIFICATION.name(), "off")) : set;
  }

  Tuner tuner(Evolver evolver) {
    try {
      Breeding breeding =
          operators == Operators.DUMONT
              ? Breeding.dumont(individuals, generations)
              : Breeding.refining(individuals, generations);
      return new Tuner(engine, objective, breeding, evolver);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }
}
