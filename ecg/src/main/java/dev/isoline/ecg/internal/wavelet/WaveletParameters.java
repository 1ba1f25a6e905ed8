package dev.isoline.ecg.internal.wavelet;

import dev.isoline.ecg.Parameter;
import java.util.List;

/** The parameters of the wavelet delineator. */
public final class WaveletParameters {
  public static final List<Parameter> ALL = List.of();

  private WaveletParameters() {}
}
