package dev.isoline.records;

import dev.isoline.records.internal.holter.Ishne;

/** For Jazzer: damaged ISHNE. */
public final class IshneFuzzer {
  private IshneFuzzer() {}

  public static void fuzzerInitialize() {
    Fuzzing.seedForms("ishne");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.readIf(Ishne.startsWith(input), input);
  }
}
