package dev.isoline.records;

import java.util.Arrays;

/** For Jazzer: any bytes as an EDF or BDF file. */
public final class EdfFuzzer {

  private EdfFuzzer() {}

  public static void fuzzerInitialize() {
    double[] lead = Fixtures.simulated(100, 6).microvolts()[0];
    for (String unit : new String[] {"uV", ""}) {
      EdfBytes edf = new EdfBytes(unit.isEmpty()).channel("II", unit, -4000, 4000, 200, lead);
      Fuzzing.seed("plain" + unit, edf.toBytes());
      edf.channel("V1", "uV", 4000, -4000, 150, Arrays.copyOf(lead, 450));
      Fuzzing.seed("gaps" + unit, edf.plus('D', n -> n * n).statingRecords("-1").toBytes());
    }
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.read(Fixtures.write(Fuzzing.file("r.edf"), input), ReadOptions.DEFAULT);
  }
}
