package dev.isoline.records;

import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;

/** For Jazzer: any bytes as a header and, after a bar, a segment's header, over random samples. */
public final class WfdbFuzzer {

  private WfdbFuzzer() {}

  public static void fuzzerInitialize() {
    byte[] samples = new byte[20_001];
    new SplittableRandom(1).nextBytes(samples);
    Fixtures.write(Fuzzing.file("r.dat"), samples);
    Fixtures.write(Fuzzing.file("l.hea"), "l 2 250 0\n~ 0x2 1 8 0 0 0 0 I\n~ 0 1 8 0 0 0 0 II");
    for (int format : new int[] {8, 16, 24, 32, 61, 80, 160, 212, 310, 311}) {
      Fuzzing.seed(
          "r 2 250/360(1) 99 1:2:3\nr.dat %sx2:3+24 2e2(-5)/mV 12 0 7 9 0 II\nr.dat %s\n# x"
              .formatted(format, format));
    }
    Fuzzing.seed("r 1 4096\nr.dat 16 1/uV");
    Fuzzing.seed("r/4 2 250\nl 0\ns 50\n~ 900\ns 9|s 1 250 50\nr.dat 212 200 12 0 1 2 0 II");
    Fuzzing.seed("r/2 1 3000 100\ns 50\ns 50|s 1 3000\nr.dat 80");
  }

  public static void fuzzerTestOneInput(byte[] input) {
    String[] headers = (new String(input, StandardCharsets.ISO_8859_1) + "|").split("\\|", -1);
    Fixtures.write(Fuzzing.file("s.hea"), headers[1].getBytes(StandardCharsets.ISO_8859_1));
    Fixtures.write(Fuzzing.file("r.hea"), headers[0].getBytes(StandardCharsets.ISO_8859_1));
    Fuzzing.read(Fuzzing.file("r.hea"), ReadOptions.DEFAULT);
  }
}
