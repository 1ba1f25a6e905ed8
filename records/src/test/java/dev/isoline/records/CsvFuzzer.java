package dev.isoline.records;

import dev.isoline.records.files.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** For Jazzer: any bytes as a table, with and without flags. */
public final class CsvFuzzer {

  private CsvFuzzer() {}

  public static void fuzzerInitialize() throws IOException {
    Signal qrs = Fixtures.simulated(360, 1).slice(205, 221);
    for (Form form : TextForms.all().toList()) {
      Path file = form.saver().apply(form.content(qrs), Fuzzing.file("seeds"));
      Fuzzing.seed(form.name(), Files.readAllBytes(file));
    }
  }

  public static void fuzzerTestOneInput(byte[] input) {
    ReadOptions flags = ReadOptions.DEFAULT.withRateHz(360).withUnit(VoltageUnit.MICROVOLT);
    Path file = Fixtures.write(Fuzzing.file("r.csv"), input);
    Fuzzing.read(file, input.length % 2 == 0 ? ReadOptions.DEFAULT : flags);
  }
}
