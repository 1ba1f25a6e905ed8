package dev.isoline.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.files.Signal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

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

  /** Gives the fuzzer each cart or Holter form whose name starts so. */
  static void seedForms(String prefix) {
    Signal qrs = CartFiles.signal(1).slice(200, 260);
    var carts = new CartFiles(qrs);
    Map<String, byte[]> forms = new HashMap<>(carts.all());
    forms.put("scp bimodal", carts.bimodalScp());
    forms.putAll(new HolterFiles(qrs).all());
    forms.keySet().removeIf(name -> !name.startsWith(prefix));
    forms.forEach(Fuzzing::seed);
  }

  /** Reads an input that is still of its format; the others are for {@link CsvFuzzer}. */
  static void readIf(boolean ofItsFormat, byte[] input) {
    if (ofItsFormat) {
      read(Fixtures.write(file("r"), input), ReadOptions.DEFAULT);
    }
  }

  static boolean holds(byte[] input, String text) {
    return new String(input, ISO_8859_1).replace("\0", "").contains(text);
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
