package dev.isoline.ecg.wavelet;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.engine.Delineator;

/**
 * The wavelet delineator of Dumont, Hernández and Carrault, "Improving ECG beats delineation with
 * an evolutionary optimization process" (IEEE Trans Biomed Eng 57(3), 2010), section II-A.
 *
 * <p>Each lead is transformed ({@link LeadTransform}) and searched for its QRS ({@link QrsSearch}),
 * then for P and T ({@link SlowWaveSearch}). The paper stops at one lead; here the leads then vote
 * ({@link LeadVote}).
 */
public final class WaveletDelineator implements Delineator {

  private static final ThreadLocal<Workspace> WORKSPACE = ThreadLocal.withInitial(Workspace::new);

  @Override
  public Marks delineate(Strip strip, ParameterSet parameters) {
    return WORKSPACE.get().delineate(strip, parameters);
  }

  /** One thread's arrays, so that a beat allocates nothing but its marks. */
  private static final class Workspace {
    private final LeadTransform.Scratch scratch = new LeadTransform.Scratch();
    private final TransformedStrip transformed = new TransformedStrip();
    private final WaveSearch search = new WaveSearch();
    private ParameterSet lastSet = ParameterSet.defaults();
    private WaveletSettings settings = new WaveletSettings(lastSet);

    Marks delineate(Strip strip, ParameterSet parameters) {
      if (!parameters.equals(lastSet)) {
        lastSet = parameters;
        settings = new WaveletSettings(parameters);
      }
      transformed.load(strip, scratch);
      return search.find(transformed, settings);
    }
  }
}
