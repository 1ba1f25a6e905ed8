package dev.isoline.ecg.nn;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.List;
import java.util.stream.IntStream;

/** Convolutions, one after another. Any thread may apply it. */
public record Network(List<Convolution> layers) {

  public static Network read(StateReader in) {
    return new Network(
        IntStream.range(0, in.readInt()).mapToObj(i -> Convolution.read(in)).toList());
  }

  public void write(StateWriter out) {
    out.writeInt(layers.size());
    layers.forEach(layer -> layer.write(out));
  }

  public int outputs() {
    return layers.get(layers.size() - 1).outputs();
  }

  /** Takes and gives signals by channel, then time. The input is left as it is. */
  public float[][] apply(float[][] input) {
    float[][] signal = input;
    for (Convolution layer : layers) {
      signal = layer.apply(signal);
    }
    return signal;
  }
}
