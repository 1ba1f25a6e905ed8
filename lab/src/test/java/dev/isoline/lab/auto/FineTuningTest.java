package dev.isoline.lab.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.AutoNetwork;
import dev.isoline.ecg.engine.Models;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FineTuningTest {

  private static final byte[] SHIPPED = Models.shipped(AutoModel.FILE);
  private static final int QRS_ON = 3;
  private static final int T_OFF = 6;

  @Test
  void aHabitOfEndingTLaterCarriesOverToAnotherBeatAndLeavesTheQrs() {
    List<List<Example>> patients =
        DoubleStream.of(310, 350, 410).mapToObj(end -> List.of(markedLater(end, 20))).toList();

    byte[] tuned = FineTuning.tune(SHIPPED, patients, 80, 1);

    Strip unseen = DrawnBeats.endingAt(380).strip(1);
    assertThat(read(tuned, unseen, T_OFF) - read(SHIPPED, unseen, T_OFF)).isBetween(12.0, 28.0);
    assertThat(read(tuned, unseen, QRS_ON)).isCloseTo(read(SHIPPED, unseen, QRS_ON), within(3.0));
    assertThat(weightsInUse(tuned)).isEqualTo(weightsInUse(SHIPPED));
  }

  @Test
  void flatStripsAreRefused() {
    var flat = new Example(new Strip(new float[1][Strip.LENGTH], 900, 900, 1), Marks.NONE, false);

    assertThatThrownBy(() -> FineTuning.tune(SHIPPED, List.of(List.of(flat)), 1, 1))
        .hasMessageContaining("no strip with a signal");
  }

  private static Example markedLater(double tOffMillis, double byMillis) {
    Strip strip = DrawnBeats.endingAt(tOffMillis).strip(1);
    double[] marks = Marks.NONE.toArray();
    marks[T_OFF] = read(SHIPPED, strip, T_OFF) + byMillis;
    return new Example(strip, Marks.of(marks), false);
  }

  private static double read(byte[] model, Strip strip, int mark) {
    return new AutoNetwork(AutoModel.read(model)).curves(strip).get(mark).millis();
  }

  private static long weightsInUse(byte[] model) {
    return AutoModel.read(model).trunk().layers().stream()
        .flatMap(layer -> List.of(layer.weights()).stream())
        .mapToLong(row -> IntStream.range(0, row.length).filter(i -> row[i] != 0).count())
        .sum();
  }
}
