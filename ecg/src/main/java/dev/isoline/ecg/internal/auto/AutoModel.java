package dev.isoline.ecg.internal.auto;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.internal.nn.Network;
import dev.isoline.ecg.internal.stage.StateReader;
import dev.isoline.ecg.internal.stage.StateWriter;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A segmentation network for any number of leads in any order: one encoder reads each lead, and the
 * trunk reads their mean and maximum and gives a curve for each mark.
 */
public record AutoModel(Network encoder, Network trunk) {

  public static final String FILE = "auto.model";
  public static final int MARKS = 7;

  private static final int FORMAT = 1;

  public static AutoModel read(byte[] bytes) {
    StateReader in = new StateReader(bytes);
    in.readVersion(FILE, FORMAT);
    return new AutoModel(Network.read(in), Network.read(in));
  }

  public byte[] toBytes() {
    StateWriter out = new StateWriter().writeInt(FORMAT);
    encoder.write(out);
    trunk.write(out);
    return out.toBytes();
  }

  /** A curve for each mark, in the order of {@code Marks}; none if every lead is flat. */
  public List<MarkCurve> curves(Strip strip) {
    List<float[][]> encoded = Features.ofLeads(strip).stream().map(encoder::apply).toList();
    if (encoded.isEmpty()) {
      return List.of();
    }
    float[][] output = trunk.apply(Features.pooled(encoded, strip));
    return IntStream.range(0, MARKS).mapToObj(mark -> new MarkCurve(output, mark)).toList();
  }
}
