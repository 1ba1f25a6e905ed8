package dev.isoline.ecg.qrs;

import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.nn.DenseNetwork;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * The trained judge of candidates.
 *
 * @param encoder describes one lead; all leads share it
 * @param shape takes the mean and the maximum of those descriptions, so any number of leads will do
 */
public record BeatCheck(DenseNetwork encoder, DenseNetwork shape, DenseNetwork rhythm)
    implements BeatJudge {

  public static final String FILE_NAME = "beat-check.model";
  private static final int FORMAT = 1;

  public BeatCheck {
    if (encoder.inputs() != LEAD_FEATURES
        || shape.inputs() != 2 * encoder.outputs()
        || rhythm.inputs() != RHYTHM_FEATURES) {
      throw new IllegalArgumentException(FILE_NAME + " has layers of the wrong size");
    }
  }

  static BeatCheck in(Models models) {
    return models.get(FILE_NAME, BeatCheck.class, BeatCheck::parse);
  }

  public static BeatCheck parse(byte[] bytes) {
    var in = new StateReader(bytes);
    in.readVersion(FILE_NAME, FORMAT);
    return new BeatCheck(DenseNetwork.read(in), DenseNetwork.read(in), DenseNetwork.read(in));
  }

  public byte[] toBytes() {
    var out = new StateWriter().writeInt(FORMAT);
    encoder.write(out);
    shape.write(out);
    rhythm.write(out);
    return out.toBytes();
  }

  @Override
  public float byShape(long index, float[][] featuresByLead) {
    float[][] encoded = new float[featuresByLead.length][];
    for (int lead = 0; lead < encoded.length; lead++) {
      encoded[lead] = encoder.apply(featuresByLead[lead]);
    }
    return shape.apply(pool(encoded))[0];
  }

  @Override
  public float byRhythm(long index, float[] features) {
    return rhythm.apply(features)[0];
  }

  /** The means over the leads, followed by the maxima. */
  public static float[] pool(float[][] encoded) {
    int width = encoded[0].length;
    float[] pooled = new float[2 * width];
    System.arraycopy(encoded[0], 0, pooled, width, width);
    float share = 1f / encoded.length;
    for (float[] lead : encoded) {
      for (int i = 0; i < width; i++) {
        pooled[i] += share * lead[i];
        pooled[width + i] = Math.max(pooled[width + i], lead[i]);
      }
    }
    return pooled;
  }
}
