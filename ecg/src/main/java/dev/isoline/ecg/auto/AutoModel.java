package dev.isoline.ecg.auto;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.nn.Network;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * A segmentation network for any number of leads in any order: one encoder reads each lead, and the
 * trunk reads their mean and maximum and gives a curve for each mark.
 */
public record AutoModel(Network encoder, Network trunk) {

  public static final String FILE = "auto.model";
  public static final int MARKS = 7;

  private static final int FORMAT = 1;

  /** The name of the file that a set's engine reads. */
  public static String fileName(ParameterSet set) {
    return fileName((long) set.get(AutoParameters.MODEL));
  }

  public static String fileName(long id) {
    return id == 0 ? FILE : "auto-" + id + ".model";
  }

  public static boolean isTuned(String fileName) {
    return fileName.matches("auto-\\d+\\.model");
  }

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
}
