package dev.isoline.ecg.beat;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.auto.AutoDelineator;
import dev.isoline.ecg.cnn.CnnDelineator;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.hmm.HmmDelineator;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.wavelet.WaveletDelineator;

/** Finds the delineator that a parameter set names. */
public final class Engines {

  private static final Delineator WAVELET = new WaveletDelineator();

  private Engines() {}

  public static Delineator delineator(ParameterSet parameters, Models models) {
    String engine = parameters.text(Catalogue.ENGINE);
    return switch (engine) {
      case "cnn" -> new CnnDelineator(models);
      case "hmm" -> new HmmDelineator(models);
      case "auto" -> new AutoDelineator(models, parameters);
      case "wavelet" -> WAVELET;
      default -> throw new IllegalArgumentException("there is no engine named '" + engine + "'");
    };
  }
}
