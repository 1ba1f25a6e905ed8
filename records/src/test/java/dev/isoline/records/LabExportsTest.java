package dev.isoline.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.records.files.Signal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabExportsTest {
  private static final double[] ECG = Fixtures.simulated(250, 8).microvolts()[0];
  private static final Map<String, String> FORMS = new LabExports(ECG).all();
  private static final ReadOptions GAIN = ReadOptions.DEFAULT.withCountsPerMillivolt(200);

  @TempDir Path folder;

  static Stream<Arguments> forms() {
    return FORMS.entrySet().stream().map(form -> Arguments.of(form.getKey(), form.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void readsOnlyTheEcgWithItsRateAndScale(String form, String text) {
    Recording recording = open(text, form.startsWith("board") ? GAIN : ReadOptions.DEFAULT);

    assertThat(Recording.expand(folder)).containsExactly(recording.file());
    assertThat(recording.leads()).hasSize(1);
    assertThat(recording.rateHz()).isEqualTo(250);
    assertThat(recording.notes().toString()).doesNotContain("Erika", "1951", "warning");
    double[] read = Signal.of(recording).microvolts()[0];
    assertThat(DoubleStream.of(read).map(v -> v - read[0] + ECG[0]).toArray())
        .containsExactly(ECG, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ChannelTitle=,Pulse,ECG | e,p,t",
        "ChannelTitle=,Pulse,ECG | p,e,t",
        "ChannelTitle=,Pulse,ECG | t,p,e,p",
        "ECG,Pulse,ChannelTitle= | e,p,t"
      })
  void refusesALabChartExportWhoseColumnsNoLongerFitItsHeader(String titles, String order) {
    String text =
        "Interval=,0.004 s\n"
            + titles
            + "\nRange=,10 mV,10 mV\n"
            + Fixtures.lines(
                ECG.length,
                i ->
                    order
                        .replace("e", Fixtures.fixed(ECG[i] / 1000, 4))
                        .replace("p", Fixtures.fixed(Math.sin(i / 40.0), 4))
                        .replace("t", Fixtures.fixed(i / 250.0, 3)));

    assertThatThrownBy(() -> open(text.replace(',', '\t'), ReadOptions.DEFAULT))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no longer fit its header");
  }

  @Test
  void takesLeadOffMarksAsMissingSamples() {
    String text = FORMS.get("board").replace("Fs: 250\n", "Fs: 250\n!\n!\nLeads off\n");

    double[] read = Signal.of(open(text, GAIN)).microvolts()[0];

    assertThat(Arrays.copyOf(read, 4))
        .containsExactly(Double.NaN, Double.NaN, Double.NaN, ECG[0] + 2560);
  }

  @Test
  void laysSeveralWithingsRecordingsApart() {
    String text = FORMS.get("withings");

    Recording recording = open(text + text.substring(text.indexOf('\n') + 1), ReadOptions.DEFAULT);

    assertThat(recording).extracting(Chunk::startMicros).containsExactly(0L, 600_000_000L);
    assertThat(recording.notes()).singleElement().asString().contains("2 recordings");
  }

  @Test
  void goesByTheStampsOfASlowClockUnlessARateIsGiven() {
    String text =
        "%Sample Rate = 250 Hz\nECG (uV),Timestamp\n"
            + Fixtures.lines(ECG.length, i -> ECG[i] + "," + Fixtures.fixed(1.6e9 + i / 245.0, 4));

    assertThat(open(text, ReadOptions.DEFAULT).rateHz()).isEqualTo(245);
    assertThat(open(text, ReadOptions.DEFAULT).notes())
        .anyMatch(note -> note.contains("going by the stamps"));
    assertThat(open(text, ReadOptions.DEFAULT.withRateHz(250)).rateHz()).isEqualTo(250);
    assertThat(open(text, ReadOptions.DEFAULT.withRateHz(245)).rateHz()).isEqualTo(245);
  }

  @ParameterizedTest
  @CsvSource({
    "Shift_JIS, μV",
    "UTF-8, µV",
    "UTF-8, μV",
    "GBK, μV",
    "EUC-KR, μV",
    "IBM437, µV",
    "windows-1251, мкВ"
  })
  void readsMicrovoltsInAnyEncodingOfAnEdfHeader(String charset, String unit) {
    String bytes = new String(unit.getBytes(Charset.forName(charset)), ISO_8859_1);

    assertReadsEcg(Recording.open(edf(bytes, 1)));
  }

  @ParameterizedTest
  @CsvSource({"uV, 0.001, mV", "mV, 1, uV", "mV, 0.000001, V"})
  void refusesAnEdfWhoseUnitIsWrongUntilTheFlagCorrectsIt(
      String stated, double scale, String real) {
    Path file = edf(stated, scale);

    assertThatThrownBy(() -> Recording.open(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("give --unit " + real + " ");
    assertReadsEcg(
        Recording.open(file, ReadOptions.DEFAULT.withUnit(VoltageUnit.parse(real).orElseThrow())));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "acqknowledge.txt",
        "labchart.txt",
        "opensignals.txt",
        "withings.csv",
        "ad8232.txt",
        "serial-monitor.txt",
        "slow-clock.csv",
        "shift-jis.edf",
        "cut-short.edf",
        "wrong-unit.edf"
      })
  void measuresEachSampleAsThePlainOne(String name) {
    ReadOptions options =
        name.matches("ad8232.*|serial.*")
            ? ReadOptions.DEFAULT.withCountsPerMillivolt(120)
            : name.startsWith("wrong")
                ? ReadOptions.DEFAULT.withUnit(VoltageUnit.MILLIVOLT)
                : ReadOptions.DEFAULT;

    List<Event> events = measure(name, options);

    assertThat(events).filteredOn(Beat.class::isInstance).hasSizeBetween(23, 24);
    assertThat(qtc(events)).isCloseTo(qtc(measure("plain.csv", ReadOptions.DEFAULT)), within(10.0));
  }

  private static List<Event> measure(String name, ReadOptions options) {
    return Monitor.measure(
        ParameterSet.defaults(),
        Recording.open(Fixtures.database("exports").resolve(name), options));
  }

  private static double qtc(List<Event> events) {
    double qtc =
        events.stream()
            .filter(Window.class::isInstance)
            .mapToDouble(e -> ((Window) e).qtcMillis())
            .findFirst()
            .orElseThrow();
    assertThat(qtc).isFinite();
    return qtc;
  }

  private static void assertReadsEcg(Recording recording) {
    assertThat(Fixtures.largestDifference(Signal.of(recording).microvolts()[0], ECG))
        .isLessThan(0.2);
  }

  private Path edf(String unit, double scale) {
    double[] values = DoubleStream.of(ECG).map(v -> v * scale).toArray();
    double top = Math.round(4000 * scale * 1000) / 1000.0;
    return Fixtures.write(
        folder.resolve("r.edf"),
        new EdfBytes(false).channel("II", unit, -top, top, 250, values).toBytes());
  }

  private Recording open(String text, ReadOptions options) {
    return Recording.open(Fixtures.write(folder.resolve("r.txt"), text), options);
  }
}
