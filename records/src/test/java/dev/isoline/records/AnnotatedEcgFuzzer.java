package dev.isoline.records;

/** For Jazzer: damaged HL7 aECG. */
public final class AnnotatedEcgFuzzer {
  private AnnotatedEcgFuzzer() {}

  public static void fuzzerInitialize() {
    Fuzzing.seedForms("aecg");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.readIf(Fuzzing.holds(input, "<AnnotatedECG"), input);
  }
}
