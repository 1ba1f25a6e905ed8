package dev.isoline.ecg.internal.wavelet;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.internal.engine.Delineator;

/** The wavelet delineator of Dumont, Hernández and Carrault (2010). */
public final class WaveletDelineator implements Delineator {

  @Override
  public Marks delineate(Strip strip, ParameterSet parameters) {
    throw new UnsupportedOperationException("no delineator");
  }
}
