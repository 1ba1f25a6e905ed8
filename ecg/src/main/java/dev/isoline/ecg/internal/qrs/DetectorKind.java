package dev.isoline.ecg.internal.qrs;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.internal.engine.Models;
import dev.isoline.ecg.internal.stage.StateReader;
import java.util.Locale;

/** The detectors there are. The names, in lower case, are the choices of {@code detector}. */
enum DetectorKind {
  PAN_TOMPKINS;

  static DetectorKind chosenBy(ParameterSet parameters) {
    String choice = parameters.text(DetectorParameters.DETECTOR);
    if (!choice.equals(DetectorParameters.BY_ENGINE)) {
      return valueOf(choice.toUpperCase(Locale.ROOT));
    }
    return PAN_TOMPKINS;
  }

  Detector create(int leads, Models models) {
    return switch (this) {
      case PAN_TOMPKINS -> new PanTompkins(leads);
    };
  }

  Detector restore(StateReader in, Models models) {
    return switch (this) {
      case PAN_TOMPKINS -> new PanTompkins(in);
    };
  }
}
