package dev.isoline.records;

import dev.isoline.records.internal.cart.CartFormat;

/** For Jazzer: damaged SCP-ECG. */
public final class ScpFuzzer {
  private ScpFuzzer() {}

  public static void fuzzerInitialize() {
    Fuzzing.seedForms("scp");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Fuzzing.readIf(
        CartFormat.of(Fixtures.write(Fuzzing.file("r"), input), input).isPresent(), input);
  }
}
