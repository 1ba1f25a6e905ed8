package dev.isoline.records;

/** For Jazzer: damaged DICOM. */
public final class DicomFuzzer {
  private DicomFuzzer() {}

  public static void fuzzerInitialize() {
    Fuzzing.seedForms("dicom");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.readIf(Fuzzing.holds(input, "DICM"), input);
  }
}
