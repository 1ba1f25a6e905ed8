package dev.isoline.producers.gateway;

import static dev.isoline.producers.gateway.Requests.microvolts;
import static dev.isoline.producers.gateway.Requests.sample;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonChunksTest {

  @Test
  void readsTimeRateUnitScaleAndMissingSamples() {
    BedChunk read = JsonChunks.parse(sample("chunk.json"));
    assertThat(read.bed()).isEqualTo("icu-3");
    assertThat(read.chunk().startMicros())
        .isEqualTo(Instant.parse("2026-03-01T07:00:00.250Z").toEpochMilli() * 1000);
    assertThat(read.chunk().rateHz()).isEqualTo(512.844);
    assertThat(read.chunk().leads()).containsExactly("II", "V5");
    assertThat(microvolts(read.chunk(), 0)).containsExactly(5, -10, Double.NaN, 1002);
  }

  @Test
  void readsUtf16AndAByteOrderMark() {
    String text = new String(sample("chunk.json"), UTF_8);
    assertThat(JsonChunks.parse(text.getBytes(UTF_16)).bed()).isEqualTo("icu-3");
    assertThat(JsonChunks.parse(("\uFEFF" + text).getBytes(UTF_8)).bed()).isEqualTo("icu-3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "scale"  | "scael"         | unknown field scael
          "mV"     | "MV"            | unit must be uV, mV or V
          "mV"     | "V"             | check the unit
          +01:00   | ''              | start must be a time with its zone
          512.844  | 12              | rate 12 Hz is outside 100 to 2000 Hz
          512.844  | "512"           | rateHz is missing or is not a number
          0.005    | 0               | scale is 0
          null     | "NaN"           | sample 2 of lead 0
          null     | 1e999           | sample 2 of lead 0
          null,    | ''              | all leads need the same number
          icu-3    | ''              | a bed id
          "unit"   | "bed": 1,"unit" | repeats a field, at line 5
          """)
  void namesWhatIsWrong(String good, String bad, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> JsonChunks.parse(sample("chunk.json", good, bad)))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "null", "{} {}", "{\"bed\": Roe}", "\0\0\0{\u00ff\u00ff"})
  void refusesWhatIsNotOneObjectAndQuotesNoneOfIt(String body) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> JsonChunks.parse(body.getBytes(UTF_8)))
        .withMessageStartingWith("the body")
        .withMessageNotContaining("Roe");
  }

  @Test
  void holdsItsLimitsExactly() {
    String perLead = "[" + "1,".repeat(BedChunk.MAX_SAMPLES / 2 - 1) + "1]";
    String first = "[1, -2, null, 200.4]";
    String second = "[0, 0, 3, 4]";
    assertThat(
            JsonChunks.parse(sample("chunk.json", first, perLead, second, perLead))
                .chunk()
                .length())
        .isEqualTo(100_000);
    String more = perLead.replace("[", "[1,");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> JsonChunks.parse(sample("chunk.json", first, more, second, more)))
        .withMessageContaining("over 200000 samples");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> JsonChunks.parse("[".repeat(100_000).getBytes(UTF_8)))
        .withMessageContaining("nested over 32");
  }
}
