package dev.isoline.lab.tuning;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.beat.Engines;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.lab.scoring.Point;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The engines that have parameters, and how each is tuned. The others are trained instead. */
public enum Tunable {
  WAVELET,
  AUTO;

  /** A ward needs these for the long QTs that reference recordings have too few of to teach. */
  private static final List<Parameter> SAFEGUARDS =
      List.of(WaveletParameters.T_UNFINISHED, WaveletParameters.T_REOPEN_GAP);

  /** The engine that a set names. */
  public static Optional<Tunable> of(ParameterSet set) {
    return switch (set.text(Catalogue.ENGINE)) {
      case "wavelet" -> Optional.of(WAVELET);
      case "auto" -> Optional.of(AUTO);
      default -> Optional.empty();
    };
  }

  /** Table II's values, which owe nothing to any tuning here, with the shipped safeguards. */
  public static ParameterSet untuned(ParameterSet base) {
    ParameterSet set = base.with(WaveletParameters.published());
    for (Parameter safeguard : SAFEGUARDS) {
      set = set.with(safeguard, safeguard.defaultValue());
    }
    return set;
  }

  public static Delineator delineator(ParameterSet set) {
    return Engines.delineator(set, Models.SHIPPED);
  }

  /** The parameters that are added to the ends of waves. */
  public Map<Point, Parameter> shifts() {
    boolean wavelet = this == WAVELET;
    return Map.of(
        Point.P_ON, wavelet ? WaveletParameters.P_ON_SHIFT : AutoParameters.P_ON_SHIFT,
        Point.P_OFF, wavelet ? WaveletParameters.P_OFF_SHIFT : AutoParameters.P_OFF_SHIFT,
        Point.QRS_ON, wavelet ? WaveletParameters.QRS_ON_SHIFT : AutoParameters.QRS_ON_SHIFT,
        Point.QRS_OFF, wavelet ? WaveletParameters.QRS_OFF_SHIFT : AutoParameters.QRS_OFF_SHIFT,
        Point.T_OFF, wavelet ? WaveletParameters.T_OFF_SHIFT : AutoParameters.T_OFF_SHIFT);
  }

  /** The T window hangs on the S wave, so T comes second, as in the paper. */
  public List<GeneGroup> stages() {
    if (this == AUTO) {
      return List.of(
          new GeneGroup(
              "shifts",
              AutoParameters.ALL.stream().filter(shifts()::containsValue).toList(),
              Point.ALL));
    }
    List<Parameter> genes =
        WaveletParameters.ALL.stream()
            .filter(p -> !p.isChoice() && !SAFEGUARDS.contains(p))
            .toList();
    Predicate<Parameter> ofT = parameter -> parameter.name().startsWith("wavelet.t_");
    return List.of(
        new GeneGroup(
            "P and QRS", genes.stream().filter(ofT.negate()).toList(), GeneGroup.P_AND_QRS),
        new GeneGroup("T", genes.stream().filter(ofT).toList(), GeneGroup.T));
  }

  /** The cheapest trial that is true for sets that differ from the base in this engine's genes. */
  public Trial trial(Sample sample, ParameterSet base) {
    return this == WAVELET
        ? Trials.transformed(sample)
        : Trials.shifted(sample, delineator(base), base, shifts());
  }
}
