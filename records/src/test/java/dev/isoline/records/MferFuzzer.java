package dev.isoline.records;

import dev.isoline.records.internal.holter.Mfer;

/** For Jazzer: damaged MFER. */
public final class MferFuzzer {
  private MferFuzzer() {}

  public static void fuzzerInitialize() {
    Fuzzing.seedForms("mfer");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.readIf(Mfer.startsWith(input), input);
  }
}
