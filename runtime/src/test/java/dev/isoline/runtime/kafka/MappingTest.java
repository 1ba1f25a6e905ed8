package dev.isoline.runtime.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import dev.isoline.schemas.avro.AlertKind;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.BeatStrip;
import dev.isoline.schemas.avro.Formula;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.AlertId;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappingTest {

  private static final Marks MARKS = new Marks(Double.NaN, -150, -110, -40.25, 50, 1 / 3.0, 360);

  private final Cluster cluster = Cluster.inMemory();

  @ParameterizedTest
  @CsvSource({"32767,2", "-32767,2", "-32768,4", "32768,4", "2147483647,4", "-2147483647,4"})
  void keepsEverySampleInTheFewestBytes(int extreme, int width) {
    int[][] counts = {{0, extreme, Chunk.MISSING}, {-1, 1, 256}};
    var chunk = new Chunk(-5, 512.844, List.of("II", "V5"), new double[] {0.1, -5}, counts);

    SampleChunk sent = overTheWire(Topic.SAMPLES, Chunks.toAvro(chunk));

    assertThat(sent.getBytesPerSample()).isEqualTo(width);
    assertThat(Chunks.fromAvro(sent)).usingRecursiveComparison().isEqualTo(chunk);
  }

  @Test
  void packsSamplesLittleEndianWithTheLowestValueForAMissingOne() {
    var chunk =
        new Chunk(0, 250, List.of("II"), new double[] {1}, new int[][] {{258, Chunk.MISSING}});
    assertThat(Chunks.toAvro(chunk).getLeads().get(0).getSamples())
        .isEqualTo(ByteBuffer.wrap(new byte[] {2, 1, 0, -128}));
  }

  @Test
  void keepsEveryKindAndValueOfABeatExactly() {
    for (Beat.Kind kind : Beat.Kind.values()) {
      var beat = new Beat(17, MARKS, Double.NaN, 400.123456789, kind, 0.9, "auto", 3);
      assertThat(Events.fromAvro(overTheWire(Topic.BEATS, Events.toAvro("a", beat))))
          .isEqualTo(beat);
    }
  }

  @Test
  void keepsEveryStatusFormulaKindAndStateOfWindowsAndAlerts() {
    for (QtcFormula formula : QtcFormula.values()) {
      var limits = new Limits(formula, 480, 50, 220, 60, 90, 3, 20);
      assertThat(Events.fromAvro(Events.toAvro(limits))).isEqualTo(limits);
    }
    for (Window.Status status : Window.Status.values()) {
      var window =
          new Window(
              1,
              2,
              status,
              3,
              4,
              5,
              6,
              7,
              8,
              Double.NaN,
              10,
              11,
              12,
              null,
              null,
              Limits.DEFAULT,
              "hmm",
              13);
      for (Alert.Kind kind : Alert.Kind.values()) {
        for (Alert.State state : Alert.State.values()) {
          var alert = new Alert(kind, state, 9, 8, 512.5, 500, true, window, 2);
          assertThat(Events.fromAvro(overTheWire(Topic.ALERTS, Events.toAvro("a", alert, 0))))
              .isEqualTo(alert);
        }
      }
    }
  }

  @Test
  void readsAnAlertWhoseSymbolsAreAllUnknown() {
    Window window = Window.builder(1, 2, Window.Status.OK).set(Quantity.QTC, 510).build();
    var alert =
        new Alert(Alert.Kind.QTC_HIGH, Alert.State.RAISED, 9, 8, 510, 500, false, window, 2);
    var event = Events.toAvro("a", alert, 0);
    event.setKind(AlertKind.UNKNOWN);
    event.setKindName("=not,a|name");
    event.setState(AlertState.UNKNOWN);
    event.getEvidence().getLimits().setFormula(Formula.UNKNOWN);

    Alert read = Events.fromAvro(overTheWire(Topic.ALERTS, event));

    assertThat(read.kindName()).isEqualTo("unknown");
    assertThat(read.state()).isEqualTo(Alert.State.UPDATED);
    assertThat(read.evidence())
        .extracting(Window::statusName, Window::qtcMillis)
        .containsExactly("unknown_formula", Double.NaN);
  }

  @ParameterizedTest
  @CsvSource({"2000,0.125", "300000,8"})
  void keepsAStripToSixteenBitsAndThenUnchanged(float peakMicrovolts, float tolerance) {
    float[] lead = new float[Strip.LENGTH];
    var random = new Random(1);
    for (int i = 0; i < lead.length; i++) {
      lead[i] = random.nextFloat(-peakMicrovolts, peakMicrovolts);
    }
    var strip = new Strip(new float[][] {lead}, 800, Double.NaN, 12);
    BeatStrip packed = Strips.toAvro(new AveragedBeat(List.of("II"), strip, MARKS));

    AveragedBeat read = Strips.fromAvro(packed);

    assertThat(read.strip().microvolts()[0]).containsExactly(lead, within(tolerance));
    assertThat(Strips.toAvro(read)).isEqualTo(packed);
    packed.getLeads().get(0).setSamples(ByteBuffer.allocate(10));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Strips.fromAvro(packed))
        .withMessageContaining("5 samples");
  }

  @Test
  void readsAnAlertIdWhoseBedHoldsColons() {
    var id = new AlertId("icu:3:no_data:7", Alert.Kind.QTC_RISE, -12);
    assertThat(AlertId.parse(id.toString())).isEqualTo(id);
    assertThatIllegalArgumentException().isThrownBy(() -> AlertId.parse("icu:qtc_rise"));
  }

  private <V> V overTheWire(Topic<V> topic, V value) {
    return cluster.decode(topic, cluster.encode(topic, value));
  }
}
