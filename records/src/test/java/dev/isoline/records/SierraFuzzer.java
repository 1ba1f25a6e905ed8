package dev.isoline.records;

/** For Jazzer: damaged Philips Sierra XML. */
public final class SierraFuzzer {
  private SierraFuzzer() {}

  public static void fuzzerInitialize() {
    Fuzzing.seedForms("sierra");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.readIf(Fuzzing.holds(input, "<restingecgdata"), input);
  }
}
