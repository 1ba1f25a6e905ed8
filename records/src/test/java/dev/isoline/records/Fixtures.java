package dev.isoline.records;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.records.files.ReferenceData;
import dev.isoline.records.files.Signal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Signals and files for the tests of this module. */
public final class Fixtures {

  private Fixtures() {}

  /** A folder of reference data. The test is skipped without it. */
  public static Path database(String name) {
    assumeTrue(ReferenceData.find(name).isPresent(), "needs the recordings of " + name);
    return ReferenceData.find(name).orElseThrow();
  }

  /** Leads MLII and V5, in steps of 5 microvolts as MIT-BIH has them. */
  public static Signal simulated(double rateHz, double seconds) {
    return rounded(
        Signal.of(new Simulator(7, rateHz, List.of("MLII", "V5")).nextSeconds(seconds)), 5);
  }

  public static Signal rounded(Signal signal, double stepMicrovolts) {
    Signal copy = signal.slice(0, signal.length());
    for (double[] lead : copy.microvolts()) {
      Arrays.setAll(lead, i -> stepMicrovolts * (double) Math.round(lead[i] / stepMicrovolts));
    }
    return copy;
  }

  /** Over the length of the expected samples. Infinite if only one of a pair is missing. */
  public static double largestDifference(double[] actual, double[] expected) {
    return IntStream.range(0, expected.length)
        .filter(i -> !Double.isNaN(actual[i]) || !Double.isNaN(expected[i]))
        .mapToDouble(i -> Math.abs(actual[i] - expected[i]))
        .map(difference -> Double.isNaN(difference) ? Double.POSITIVE_INFINITY : difference)
        .max()
        .orElseThrow();
  }

  public static Path write(Path file, String text) {
    return write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Path write(Path file, byte[] bytes) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A line for each index. */
  public static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  public static String fixed(double value, int decimals) {
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString();
  }

  /** The signal at another rate, by linear interpolation. */
  public static Signal resampled(Signal signal, double rateHz) {
    double step = signal.rateHz() / rateHz;
    double[][] leads = new double[signal.leads().size()][(int) ((signal.length() - 1) / step)];
    for (int lead = 0; lead < leads.length; lead++) {
      double[] from = signal.microvolts()[lead];
      Arrays.setAll(
          leads[lead],
          i -> {
            int whole = (int) (i * step);
            return from[whole] + (i * step - whole) * (from[whole + 1] - from[whole]);
          });
    }
    return new Signal(rateHz, signal.leads(), leads);
  }
}
