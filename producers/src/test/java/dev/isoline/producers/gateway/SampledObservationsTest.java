package dev.isoline.producers.gateway;

import static dev.isoline.producers.gateway.Requests.microvolts;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.isoline.ecg.Chunk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampledObservationsTest {

  private static BedChunk parse(String... pairs) {
    return SampledObservations.parse(Requests.sample("observation.json", pairs), null, null);
  }

  @Test
  void appliesOriginFactorAndPeriodAndReadsMarksAsMissing() {
    BedChunk read = parse();
    assertThat(read.bed()).isEqualTo("icu-3");
    assertThat(read.chunk().rateHz()).isEqualTo(250);
    assertThat(microvolts(read.chunk(), 0)).containsExactly(-1000, 0, NaN, NaN, NaN, 250);
    assertThat(microvolts(read.chunk(), 1)).containsExactly(1, 2, 3, 4, 5, 60);
  }

  @Test
  void namesLeadsByCodeOrLabelAndLeavesOutWhatIsNoVoltage() {
    assertThat(parse().chunk().leads()).containsExactly("II", "aVF");
  }

  @Test
  void passesOnNoFreeTextAsALeadName() {
    assertThat(parse("Lead AVF", "ECG of Jane Roe").chunk().leads()).containsExactly("II", "ECG 2");
  }

  @Test
  void takesInterlacedDimensionsApart() {
    Chunk chunk = parse("\"dimensions\": 1", "\"dimensions\": 2").chunk();
    assertThat(chunk.leads()).hasSize(4);
    assertThat(microvolts(chunk, 2)).containsExactly(1, 3, 5);
    assertThat(microvolts(chunk, 3)).containsExactly(2, 4, 60);
  }

  @Test
  void takesTheBedAndAMissingUnitFromTheAddress() {
    byte[] body = Requests.sample("observation.json", ", \"unit\": \"uV\"", "");
    BedChunk read = SampledObservations.parse(body, "ccu-1", "mV");
    assertThat(read.bed()).isEqualTo("ccu-1");
    assertThat(microvolts(read.chunk(), 1)).startsWith(1000, 2000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "Observation"     | "Patient"          | resourceType must be
          "final"           | "entered-in-error" | withdrawn
          , "unit": "uV"    | ''                 | origin has no unit
          "period": 4.0     | "period": 2        | the leads differ in period
          "period": 4       | "period": 40       | rate 25 Hz is outside
          6e1               | 6f                 | data point 5 is no decimal
          6e1               | NaN                | data point 5 is no decimal
          "dimensions": 1   | "dimensions": 4    | 6 data points do not divide
          "dimensions": 1   | "dimensions": 0    | dimensions must be 1 to 12
          T08:00:00Z        | ''                 | effectiveDateTime must be a time
          effectiveDateTime | issued             | the first sample has no time
          "device"          | "focus"            | no bed is named
          valueSampledData  | valueQuantity      | no valueSampledData
          """)
  void namesWhatIsWrong(String good, String bad, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse(good, bad))
        .withMessageContaining(message);
  }
}
