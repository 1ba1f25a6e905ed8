package dev.isoline.records;

/** For Jazzer: damaged GE MUSE XML. */
public final class MuseFuzzer {
  private MuseFuzzer() {}

  public static void fuzzerInitialize() {
    Fuzzing.seedForms("muse");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.readIf(Fuzzing.holds(input, "<RestingECG"), input);
  }
}
