package dev.isoline.hospital.wcm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.hl7.Hl7Message;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The messages are our own, laid out as those of the vendors that they are named after. */
class WaveformsTest {

  private static final int MISSING = Chunk.MISSING;
  private static final long EIGHT = Instant.parse("2026-03-01T08:00:00Z").toEpochMilli() * 1000;
  private static final Map<String, Double> UNITS =
      Map.of("uV", 1.0, "266419", 1.0, "mV", 1e3, "266418", 1e3);

  private static final String HEAD =
      """
      MSH|^~\\&|GATE^0011^EUI-64||||20260301090001+0100||ORU^R01^ORU_R01|7|P|2.6|||AL|NE
      PV1||I|ICU^3^A
      """;

  private static final String MINDRAY =
      HEAD
          + """
          OBR|1||7^GATE^0011^EUI-64|100001^CONTINUOUS WAVEFORM^99MNDRY|||20260301090000250+0100|20260301090000260+0100
          OBX|1|NA|150452^MDC_PULS_OXIM_PLETH^MDC|1.3.1.150452|9^9||||||R|||||||00AB^^00AB^EUI-64
          OBX|2|NM|0^MDC_ATTR_SAMP_RATE^MDC|1.3.1.150452.1|60|264640^MDC_DIM_HZ^MDC
          OBX|3|NA|131330^MDC_ECG_ELEC_POTL_II^MDC|1.7.6.131330|-8^^32767^400^12||||||R
          OBX|4|NM|0^MDC_ATTR_SAMP_RATE^MDC|1.7.6.131330.1|500|264640^MDC_DIM_HZ^MDC
          OBX|5|NM|2327^MDC_ATTR_NU_MSMT_RES^MDC|1.7.6.131330.2|0.001221|266418^MDC_DIM_MILLI_VOLT^MDC
          OBX|6|NM|196660^MDC_EVT_INOP^MDC|1.7.6.131330.3|32767
          OBX|7|NA|131390^MDC_ECG_ELEC_POTL_AVR^MDC|1.7.6.131390|1^2^3
          OBX|8|NM|0^MDC_ATTR_SAMP_RATE^MDC|1.7.6.131390.1|500|264640^MDC_DIM_HZ^MDC
          OBX|9|NM|2381^MDC_ATTR_NU_MSMT_RES^MDC|1.7.6.131390.2|0.002|266418^MDC_DIM_MILLI_VOLT^MDC
          """;

  @Test
  void readsMindraysLayout() {
    Waveforms read = read(MINDRAY);

    assertThat(read.device()).isEqualTo("00AB");
    assertThat(read.chunks()).hasSize(1);
    Chunk chunk = read.chunks().get(0);
    assertThat(chunk.startMicros()).isEqualTo(EIGHT + 250_000);
    assertThat(chunk.rateHz()).isEqualTo(500);
    assertThat(chunk.leads()).containsExactly("II", "aVR");
    assertThat(chunk.microvoltsPerCount()).containsExactly(new double[] {1.221, 2}, within(1e-9));
    assertThat(chunk.counts()[0]).containsExactly(-8, MISSING, MISSING, 400, 12);
    assertThat(chunk.counts()[1]).containsExactly(1, 2, 3, MISSING, MISSING);
  }

  @Test
  void readsAnObrForEachLeadWithAPeriodAndARange() {
    String lead =
        """
        OBR|2|||69121^MDC_OBS_WAVE_CTS^MDC|||20260301090000.5
        OBX|1||69965^MDC_DEV_MON_PHYSIO_MULTI_PARAM_MDS^MDC|1.0.0.0|||||||X|||||||pack-7
        OBX|2|NA|%s^^MDC|1.5.0.1|0.25^-9^-1.5^3|mV^mV^UCUM
        OBX|3|NM|67981^MDC_ATTR_TIME_PD_SAMP^MDC|1.5.0.1.1|3.333333|ms^ms^UCUM
        OBX|4|NR|68323^MDC_ATTR_DATA_RANGE^MDC|1.5.0.1.2|-5^5
        OBX|5|NM|197376^MDC_EVT_DATA_INVALID^MDC|1.5.0.1.2.1|3
        """;
    String numerics = "OBR|1|||182777000^monitoring of patient^SCT\nOBX|1|NM|147842|1.5.0.1|60\n";

    Waveforms read = read(HEAD + numerics + lead.formatted(131329) + lead.formatted(131336));

    Chunk chunk = read.chunks().get(0);
    assertThat(read.device()).isEqualTo("pack-7");
    assertThat(chunk.startMicros()).as("in the zone of MSH-7").isEqualTo(EIGHT + 500_000);
    assertThat(chunk.rateHz()).isEqualTo(300);
    assertThat(chunk.leads()).containsExactly("I", "V6");
    assertThat(chunk.microvoltsPerCount()[1]).isEqualTo(0.01);
    assertThat(chunk.counts()[1]).containsExactly(25_000, MISSING, -150_000, MISSING);
  }

  @ParameterizedTest
  @CsvSource({"uV,1", "5.uV,5", "mV/200,5", "10*-3.mV,1", "2.44.uV,2.44", "10.mV/(4000),2.5"})
  void readsAScaledUnitAndAttributesThatAllWavesShare(String unit, double microvolts) {
    String waves =
        """
        OBR|1|||69121^MDC_OBS_WAVE_CTS^MDC|||20260301080000+0000
        OBX|1|NM|68320^MDC_ATTR_SAMPLE_RATE^MDC|1.1.1.0.1|250
        OBX|2|NA|131330^MDC_ECG_ELEC_POTL_II^MDC|1.1.1.1|1^2|%s^^UCUM
        """;

    Chunk chunk = read(HEAD + waves.formatted(unit)).chunks().get(0);

    assertThat(chunk.microvoltsPerCount()[0]).isCloseTo(microvolts, within(1e-9));
    assertThat(chunk.rateHz()).isEqualTo(250);
  }

  @Test
  void namesALeadAtAnotherRateAsLeftOut() {
    Waveforms read = read(MINDRAY.replace("131390.1|500", "131390.1|250"));

    assertThat(read.chunks().get(0).leads()).containsExactly("II");
    assertThat(read.leftOut()).containsExactly("aVR");
  }

  @Test
  void passesOverTheSnapshotOfAnAlarm() {
    String snapshot = MINDRAY.replace("100001^CONTINUOUS WAVEFORM", "69122^MDC_OBS_WAVE_NONCTS");

    assertThat(read(snapshot).chunks()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          ^400^                  ; ^4OO^         ; lead II has a sample that is not a number
          ^400^                  ; ^NaN^         ; lead II has a sample that is not a number
          ^400^                  ; ^4000000^     ; lead II goes beyond 1 V
          0.001221               ; 0             ; lead II has a resolution of 0
          0.001221|266418        ; 1|266016      ; lead II has no voltage unit
          131330.1|500           ; 9|500         ; lead II has no sample rate
          |500|                  ; |50|          ; rate 50 Hz is outside 100 to 2000 Hz
          20260301090000250+0100 ; 20261301      ; OBR-7 must be the time
          CONTINUOUS WAVEFORM    ; ECG           ; OBR-4 is 69121
          OBX|7|                 ; PV1||I|ICU^4| ; several beds
          """)
  void namesWhatIsWrong(String sound, String spoilt, String error) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(MINDRAY.replace(sound, spoilt)))
        .withMessageContaining(error);
  }

  @Test
  void readsWhatItWrites() {
    int[][] counts = {{1, MISSING, -3}, {4, 5, MISSING}};
    var sent = new Chunk(EIGHT, 512.844, List.of("MLII", "V5"), new double[] {5, 0.25}, counts);

    Waveforms read =
        read(new String(WaveformMessages.of("a^b", "d", sent, "1", Instant.EPOCH), UTF_8));

    assertThat(read.device()).isEqualTo("d");
    assertThat(read.chunks()).singleElement().usingRecursiveComparison().isEqualTo(sent);
  }

  private static Waveforms read(String message) {
    return Waveforms.in(
        Hl7Message.parse(message.getBytes(UTF_8)),
        ZoneId.of("Asia/Tokyo"),
        unit -> Optional.ofNullable(UNITS.get(unit)),
        1000);
  }
}
