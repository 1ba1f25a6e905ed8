package dev.isoline.records;

import dev.isoline.ecg.Chunk;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** What the readers' fuzz targets share. They run with {@code .ci/fuzz}. */
final class Fuzzing {

  private static final int MAX_CHUNKS = 200;

  private Fuzzing() {}

  /** A file for the input to be saved as. */
  static Path file(String name) {
    return Path.of(System.getProperty("fuzz.corpus") + "-files", name);
  }

  /** Gives the fuzzer a valid input to start from. */
  static void seed(String name, byte[] input) {
    Fixtures.write(Path.of(System.getProperty("fuzz.corpus"), "seed-" + name.hashCode()), input);
  }

  static void seed(String input) {
    seed(input, input.getBytes(StandardCharsets.UTF_8));
  }

  /** Any file gives chunks in order of time, or a refusal that names it. */
  static void read(Path file, ReadOptions options) {
    refusedOrDone(
        file,
        () -> {
          long latestMicros = -1;
          int chunks = 0;
          for (Chunk chunk : Recording.open(file, options)) {
            if (chunk.startMicros() <= latestMicros) {
              throw new AssertionError(
                  "a chunk starts at " + chunk.startMicros() + ", out of order");
            }
            latestMicros = chunk.startMicros();
            if (++chunks == MAX_CHUNKS) {
              return;
            }
          }
        });
  }

  static void refusedOrDone(Path file, Runnable reading) {
    try {
      reading.run();
    } catch (BadInputException e) {
      if (!e.getMessage().startsWith(file.getParent().toString())) {
        throw new AssertionError("the refusal names no file", e);
      }
    }
  }
}
