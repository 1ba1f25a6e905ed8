package dev.isoline.producers.gateway;

import static org.assertj.core.api.Assertions.assertThatNoException;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FuzzCorpusTest {

  @ParameterizedTest
  @ValueSource(strings = {"admit.hl7", "chunk.avro", "chunk.json", "observation.json", "waves.hl7"})
  void everyParserCopesWithEverySampleCutShortAnywhere(String name) throws Exception {
    byte[] whole = Files.readAllBytes(Path.of(getClass().getResource("/gateway/" + name).toURI()));
    for (int length = 0; length <= whole.length; length++) {
      byte[] input = Arrays.copyOf(whole, length);
      assertThatNoException()
          .as("the first %d bytes", length)
          .isThrownBy(
              () -> {
                HttpChunkFuzzer.fuzzerTestOneInput(input);
                AdtFuzzer.fuzzerTestOneInput(input);
                WaveformFuzzer.fuzzerTestOneInput(input);
                AvroChunkFuzzer.fuzzerTestOneInput(input);
              });
    }
  }
}
