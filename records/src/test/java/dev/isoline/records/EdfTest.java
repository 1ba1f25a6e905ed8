package dev.isoline.records;

import static dev.isoline.records.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EdfTest {

  @TempDir Path folder;

  @Test
  void readsTheSampleFileWithSignals() {
    Path file = Fixtures.database("formats").resolve("test_generator_2.edf");

    Recording ecg = Recording.open(file);
    Signal sine = Signal.of(Recording.open(file, ReadOptions.DEFAULT.withLeads("sine 1 Hz")));

    assertThat(ecg.leads()).containsExactly("ECG");
    assertThat(ecg.rateHz()).isEqualTo(200);
    assertThat(ecg.sampleCount()).hasValue(120_000);
    double[] generated = sampled(200, 600, seconds -> 100 * Math.sin(2 * Math.PI * seconds));
    assertThat(Fixtures.largestDifference(sine.microvolts()[0], generated)).isLessThan(3.3);
  }

  @Test
  void saysThatTheOtherSampleFileHoldsOnlyAnnotations() {
    assertRefused(Fixtures.database("formats").resolve("test_edfann.edf"), "annotations only");
  }

  @Test
  void placesTheStretchesOfADiscontinuousRecording() {
    Recording recording = open(ramp(false, 250, 4).plus('D', n -> n < 2 ? n + 0.5 : n + 60.75));

    assertThat(recording).extracting(Chunk::startMicros).containsExactly(0L, 62_250_000L);
    assertThat(recording).extracting(Chunk::length).containsExactly(500, 500);
  }

  @Test
  void fillsAShortGapSoThatItIsNotTakenForJitter() {
    Recording recording = open(ramp(false, 250, 4).plus('D', n -> n < 2 ? n : n + 0.04));

    assertThat(recording).extracting(Chunk::length).containsExactly(500, 10, 500);
    assertThat(Signal.of(recording).slice(500, 510).microvolts()[0]).containsOnly(Double.NaN);
  }

  @Test
  void refusesDataRecordsThatOverlap() {
    assertRefused(save(ramp(false, 250, 4).plus('D', n -> n % 2)), "data record 3 starts before");
  }

  @Test
  void keepsChannelsOfDifferentRatesInStep() {
    EdfBytes edf =
        ramp(false, 500, 20).channel("V1", "uV", 0, 3000, 200, sampled(200, 20, s -> 100 * s));

    double[][] leads = Signal.of(open(edf)).slice(0, 9990).microvolts();

    assertThat(Fixtures.largestDifference(leads[1], leads[0])).isLessThan(0.1);
  }

  @Test
  void dividesARateThatIsTooHighWithoutMovingTheSignal() {
    Recording recording = open(ramp(true, 4096, 5));

    assertThat(recording.rateHz()).isEqualTo(4096.0 / 3);
    assertThat(Signal.of(recording).length()).isCloseTo(5 * 4096 / 3, within(1));
    for (Chunk chunk : recording) {
      int last = chunk.length() - 1;
      assertThat(chunk.counts()[0][last] * chunk.microvoltsPerCount()[0])
          .isCloseTo((double) chunk.microsAt(last) / 1e4, within(0.001));
    }
  }

  @Test
  void cutsALongDataRecordIntoChunks() {
    byte[] bytes = ramp(false, 20_000, 1).toBytes();
    bytes[245] = '0';

    Recording recording = Recording.open(write(folder.resolve("r.edf"), bytes));

    assertThat(recording.rateHz()).isEqualTo(2000);
    assertThat(recording).extracting(Chunk::length).containsExactly(8192, 8192, 3616);
  }

  @Test
  void refusesAnEcgWithNoScaleAndDoesNotTakeAnotherChannelForIt() {
    EdfBytes edf =
        new EdfBytes(false)
            .channel("ECG", "uV", 5, 5, 250, new double[250])
            .channel("aux", "uV", -9, 9, 250, new double[250]);

    assertRefused(save(edf), "lead ECG has no scale");
  }

  @Test
  void doesNotTakeAnEegForAnEcg() {
    assertRefused(
        save(new EdfBytes(true).channel("Fp1", "uV", -9, 9, 256, new double[256])), "no ECG lead");
  }

  @Test
  void readsTheWholeDataRecordsOfAFileThatWasCutOff() {
    byte[] whole = ramp(false, 250, 4).toBytes();

    Recording cut =
        Recording.open(write(folder.resolve("a.edf"), Arrays.copyOf(whole, whole.length - 1)));

    assertThat(Signal.of(cut).length()).isEqualTo(750);
    assertThat(cut.notes())
        .containsExactly(
            "warning: it was cut off; reading the 3 whole data records of the 4 stated");
    assertRefused(
        write(folder.resolve("b.edf"), Arrays.copyOf(whole, 300)), "truncated within its header");
    assertRefused(write(folder.resolve("c.edf"), ""), "is empty");
    assertRefused(
        write(folder.resolve("d.edf"), Arrays.copyOf(whole, 600)), "no whole data record");
  }

  /** Rises by 100 microvolts a second. */
  private static EdfBytes ramp(boolean bdf, int rateHz, int seconds) {
    return new EdfBytes(bdf)
        .channel("ECG II", "uV", 0, 3000, rateHz, sampled(rateHz, seconds, s -> 100 * s));
  }

  private static double[] sampled(int rateHz, int seconds, DoubleUnaryOperator wave) {
    return IntStream.range(0, rateHz * seconds)
        .mapToDouble(i -> (double) i / rateHz)
        .map(wave)
        .toArray();
  }

  private Path save(EdfBytes edf) {
    return write(folder.resolve("r.edf"), edf.toBytes());
  }

  private Recording open(EdfBytes edf) {
    return Recording.open(save(edf));
  }

  private static void assertRefused(Path file, String cause) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> Signal.of(Recording.open(file)))
        .withMessageStartingWith(file + ": ")
        .withMessageContaining(cause)
        .withMessageNotContaining("Erika");
  }
}
