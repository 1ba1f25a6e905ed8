package dev.isoline.records;

import java.util.Arrays;

/** For Jazzer: damaged exports of laboratory software. */
public final class LabExportFuzzer {
  private LabExportFuzzer() {}

  public static void fuzzerInitialize() {
    double[] lead = Fixtures.simulated(250, 1).microvolts()[0];
    new LabExports(Arrays.copyOfRange(lead, 100, 116)).all().values().forEach(Fuzzing::seed);
    Fuzzing.seed(new LabExports(lead).all().get("withings"));
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.read(Fixtures.write(Fuzzing.file("r.txt"), input), ReadOptions.DEFAULT);
  }
}
