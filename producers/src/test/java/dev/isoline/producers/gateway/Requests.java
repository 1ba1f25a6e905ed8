package dev.isoline.producers.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.Chunk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** The sample requests, which also seed the fuzzer. */
final class Requests {
  private Requests() {}

  /** The file with each text of the pairs replaced by the next. */
  static byte[] sample(String name, String... pairs) {
    try (var in = Requests.class.getResourceAsStream("/gateway/" + name)) {
      String text = new String(in.readAllBytes(), UTF_8);
      for (int i = 0; i < pairs.length; i += 2) {
        if (!text.contains(pairs[i])) {
          throw new AssertionError(name + " does not hold " + pairs[i]);
        }
        text = text.replace(pairs[i], pairs[i + 1]);
      }
      return text.getBytes(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double[] microvolts(Chunk chunk, int lead) {
    double scale = chunk.microvoltsPerCount()[lead];
    return Arrays.stream(chunk.counts()[lead])
        .mapToDouble(count -> count == Chunk.MISSING ? Double.NaN : Math.rint(count * scale))
        .toArray();
  }
}
