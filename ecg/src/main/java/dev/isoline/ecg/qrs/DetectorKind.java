package dev.isoline.ecg.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.cnn.CnnDetector;
import dev.isoline.ecg.engine.Detector;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.parameter.Catalogue;
import dev.isoline.ecg.parameter.DetectorParameters;
import dev.isoline.ecg.stage.StateReader;
import java.util.Locale;

/** The detectors there are. The names, in lower case, are the choices of {@code detector}. */
enum DetectorKind {
  PAN_TOMPKINS,
  WAVELET,
  LEARNED,
  CNN;

  static DetectorKind chosenBy(ParameterSet parameters) {
    String choice = parameters.text(DetectorParameters.DETECTOR);
    if (!choice.equals(DetectorParameters.BY_ENGINE)) {
      return valueOf(choice.toUpperCase(Locale.ROOT));
    }
    return switch (parameters.text(Catalogue.ENGINE)) {
      case "auto" -> LEARNED;
      case "cnn" -> CNN;
      default -> PAN_TOMPKINS;
    };
  }

  Detector create(int leads, Models models) {
    return switch (this) {
      case PAN_TOMPKINS -> new PanTompkins(leads);
      case WAVELET -> new WaveletDetector(leads);
      case CNN -> new CnnDetector(leads, models);
      case LEARNED -> new LearnedDetector(leads, BeatCheck.in(models));
    };
  }

  Detector restore(StateReader in, Models models) {
    return switch (this) {
      case PAN_TOMPKINS -> new PanTompkins(in);
      case WAVELET -> new WaveletDetector(in);
      case CNN -> new CnnDetector(in, models);
      case LEARNED -> new LearnedDetector(in, BeatCheck.in(models));
    };
  }
}
