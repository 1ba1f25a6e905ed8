package dev.isoline.lab.detector;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.ecg.qrs.WaveletDetector;
import dev.isoline.ecg.stage.Message.Block;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** The detectors whose parameters can be evolved. */
public enum TunableDetector {
  WAVELET,
  PAN_TOMPKINS;

  /** The detector's name in a parameter file. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  public List<Parameter> genes() {
    return this == WAVELET ? DetectorParameters.WAVELET : DetectorParameters.PAN_TOMPKINS;
  }

  /** How long an excerpt to tune on is by default. Pan-Tompkins must filter it for every set. */
  public int excerptSeconds() {
    return this == WAVELET ? 240 : 30;
  }

  ParameterSet chosenIn(ParameterSet set) {
    return set.with(Map.of(DetectorParameters.DETECTOR.name(), toString()));
  }

  /** Does once what no gene affects, and gives the marks for any values of the genes. */
  Function<ParameterSet, long[]> prepare(List<Block> blocks, ParameterSet base) {
    return this == WAVELET
        ? WaveletDetector.prepare(blocks, base)
        : set -> QrsStage.detect(blocks, set, Models.SHIPPED);
  }
}
