package dev.isoline.ecg.cnn;

import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.nn.Network;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * The three networks. Each takes one prepared lead and gives, for each of its marks, the log odds
 * that the mark lies at each sample.
 *
 * @param r the R peak
 * @param p P onset, peak and end, and QRS onset
 * @param t QRS end, T peak and T end
 */
public record CnnModel(Network r, Network p, Network t) {

  public static final String FILE_NAME = "cnn.model";

  private static final int FORMAT = 1;

  public static CnnModel in(Models models) {
    return models.get(FILE_NAME, CnnModel.class, CnnModel::parse);
  }

  public static CnnModel parse(byte[] bytes) {
    var in = new StateReader(bytes);
    in.readVersion(FILE_NAME, FORMAT);
    return new CnnModel(Network.read(in), Network.read(in), Network.read(in));
  }

  public byte[] toBytes() {
    var out = new StateWriter().writeInt(FORMAT);
    r.write(out);
    p.write(out);
    t.write(out);
    return out.toBytes();
  }

  /** The probability that log odds stand for. */
  public static double sigmoid(double logOdds) {
    return 1 / (1 + StrictMath.exp(-logOdds));
  }
}
