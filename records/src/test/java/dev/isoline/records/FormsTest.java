package dev.isoline.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One record, saved in every form that is read. */
class FormsTest {

  private static final int SECONDS = 24;
  private static final Signal SIMULATED = Fixtures.simulated(360, SECONDS);
  private static final Map<List<Number>, double[]> REAL_BEATS = new HashMap<>();
  private static Signal real;

  @TempDir Path folder;

  static Stream<Form> forms() {
    return Stream.concat(BinaryForms.all(), TextForms.all());
  }

  @ParameterizedTest
  @MethodSource("forms")
  void readsBackTheRateAndEverySample(Form form) {
    Signal expected = form.content(SIMULATED);

    Recording recording = form.saveAndOpen(SIMULATED, folder);

    assertThat(recording.rateHz()).isCloseTo(form.rateHz(), withinPercentage(1e-6));
    assertThat(recording.leads()).hasSize(form.leads());
    Signal read = Signal.of(recording);
    assertThat(read.length()).isBetween(expected.length(), expected.length() + 5);
    for (int lead = 0; lead < form.leads(); lead++) {
      assertThat(Fixtures.largestDifference(read.microvolts()[lead], expected.microvolts()[lead]))
          .isLessThanOrEqualTo(0.51 * form.stepMicrovolts());
    }
    assertThat(recording.notes()).noneMatch(note -> note.startsWith("warning"));
    assertThat(recording.leads() + " " + recording.notes())
        .doesNotContain("Erika", "Muster", "1951");
  }

  @ParameterizedTest
  @MethodSource("forms")
  void givesTheBeatsOfARealRecordToWithinOneSample(Form form) {
    if (real == null) {
      real =
          Signal.of(Recording.open(Fixtures.database("mitdb").resolve("100")))
              .slice(0, 360 * SECONDS);
    }
    double[] expected =
        REAL_BEATS.computeIfAbsent(
            List.of(form.leads(), form.stepMicrovolts()),
            key -> {
              // The 8-bit formats cannot hold the record's 5 µV steps.
              Signal held = Fixtures.rounded(real, form.stepMicrovolts());
              return rMillis((form.leads() == 1 ? held.withLeads(0) : held).chunks(360));
            });

    double[] found = rMillis(form.saveAndOpen(real, folder));

    assertThat(expected).hasSizeGreaterThan(SECONDS);
    assertThat(found).containsExactly(expected, within(1000 / Math.min(360, form.rateHz())));
  }

  private static double[] rMillis(Iterable<Chunk> chunks) {
    return Monitor.measure(ParameterSet.defaults(), chunks).stream()
        .filter(Beat.class::isInstance)
        .mapToDouble(event -> (double) ((Beat) event).rMicros() / 1000)
        .toArray();
  }
}
