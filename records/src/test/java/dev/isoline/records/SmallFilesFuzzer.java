package dev.isoline.records;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.records.files.Annotations;
import dev.isoline.records.files.ParameterFile;
import java.nio.file.Path;

/** For Jazzer: any bytes as an annotation file and as a parameter file. */
public final class SmallFilesFuzzer {

  private SmallFilesFuzzer() {}

  public static void fuzzerInitialize() {
    ParameterFile.format(ParameterSet.defaults()).lines().forEach(Fuzzing::seed);
    Fuzzing.seed("marks", WfdbBytes.pack(16, 0x0405, 0xFC02, 0x4E28, 0xEC00, 1, 2, 0x0400, 0));
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Path file = Fixtures.write(Fuzzing.file("r.atr"), input);
    Fuzzing.refusedOrDone(file, () -> Annotations.read(Fuzzing.file("r"), "atr"));
    Fuzzing.refusedOrDone(file, () -> ParameterFile.read(file));
  }
}
