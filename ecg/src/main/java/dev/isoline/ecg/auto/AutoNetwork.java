package dev.isoline.ecg.auto;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.nn.SparseNetwork;
import java.util.List;
import java.util.stream.IntStream;

/** An {@link AutoModel} made ready to read strips. Any thread may use it. */
public final class AutoNetwork {

  private final SparseNetwork encoder;
  private final SparseNetwork trunk;
  private final int encodedChannels;

  public AutoNetwork(AutoModel model) {
    encoder = new SparseNetwork(model.encoder(), Features.STEPS);
    trunk = new SparseNetwork(model.trunk(), Features.STEPS);
    encodedChannels = model.encoder().outputs();
  }

  /** A curve for each mark, in the order of {@code Marks}; none if every lead is flat. */
  public List<MarkCurve> curves(Strip strip) {
    List<float[][]> leads = Features.ofLeads(strip);
    if (leads.isEmpty()) {
      return List.of();
    }
    float[][] pooled = Features.emptyPool(encodedChannels, strip);
    for (float[][] lead : leads) {
      Features.addToPool(encoder.apply(lead), leads.size(), pooled);
    }
    float[][] output = trunk.apply(pooled);
    return IntStream.range(0, AutoModel.MARKS)
        .mapToObj(mark -> new MarkCurve(output, mark))
        .toList();
  }
}
