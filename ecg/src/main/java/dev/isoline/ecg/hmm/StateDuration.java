package dev.isoline.ecg.hmm;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/**
 * How long a state lasts, in samples.
 *
 * @param logProbability of each length from {@code shortest} on
 * @param logLonger what each sample beyond those costs; minus infinity sets a limit
 */
public record StateDuration(int shortest, double[] logProbability, double logLonger) {

  private static final double LIMIT_DEVIATIONS = 4;

  /** The plain Markov model's: the same chance of leaving at every sample. */
  public static StateDuration unlimited(double meanLength) {
    double leave = 1 / Math.max(meanLength, 2);
    return new StateDuration(1, new double[] {StrictMath.log(leave)}, StrictMath.log(1 - leave));
  }

  /** Log-normal, and limited to four deviations either side. */
  public static StateDuration limited(double meanOfLog, double deviationOfLog) {
    double reach = LIMIT_DEVIATIONS * deviationOfLog;
    int shortest = Math.max(1, (int) StrictMath.exp(meanOfLog - reach));
    double[] table = new double[(int) Math.ceil(StrictMath.exp(meanOfLog + reach)) - shortest + 1];
    Arrays.setAll(
        table,
        i -> {
          double z = (StrictMath.log(shortest + i) - meanOfLog) / deviationOfLog;
          return -z * z / 2
              - StrictMath.log((shortest + i) * deviationOfLog * Math.sqrt(2 * Math.PI));
        });
    return new StateDuration(shortest, table, Double.NEGATIVE_INFINITY);
  }

  static StateDuration read(StateReader in) {
    return new StateDuration(in.readInt(), in.readDoubles(), in.readDouble());
  }

  void write(StateWriter out) {
    out.writeInt(shortest).writeDoubles(logProbability).writeDouble(logLonger);
  }

  int longest() {
    return shortest + logProbability.length - 1;
  }
}
