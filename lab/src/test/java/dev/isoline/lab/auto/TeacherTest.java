package dev.isoline.lab.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.auto.AutoModel;
import dev.isoline.ecg.auto.AutoNetwork;
import dev.isoline.ecg.engine.Models;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class TeacherTest {

  private static final AutoNetwork NETWORK =
      new AutoNetwork(AutoModel.read(Models.shipped(AutoModel.FILE)));

  @Test
  void aWindowThatIsOutvotedGetsItsNeighboursQt() {
    double[] qtMillis = qtMillis(teacher(record(Double.NaN, 350, 350, 450, 350)));

    assertThat(qtMillis).containsExactly(new double[] {390, 390, 390, 390}, within(15.0));
  }

  @Test
  void aRecordWhoseWindowsDisagreeIsLeftOut() {
    assertThat(teacher(record(Double.NaN, 300, 350, 400, 450)).labelled()).isEmpty();
  }

  @Test
  void theCartCountsOnceItsOffsetIsTakenOff() {
    double own = qtMillis(teacher(record(Double.NaN, 350)))[0];
    double[] cartMillis = {own - 80, own + 12, own + 12, own + 12, own + 32};

    Teacher teacher =
        teacher(
            Arrays.stream(cartMillis)
                .mapToObj(qt -> record(qt, 350))
                .toArray(UnmarkedRecord[]::new));

    assertThat(teacher.cartOffsetMillis()).isCloseTo(12, within(0.01));
    assertThat(qtMillis(teacher))
        .containsExactly(new double[] {own, own, own, own + 14}, within(0.01));
  }

  @Test
  void aReportOfFibrillationOverrulesAPWave() {
    var record = new UnmarkedRecord(record(Double.NaN, 350).windows(), 0, Double.NaN, true);

    Draft label = teacher(record).labelled().get(0).get(0).beats().get(0);

    assertThat(label.withoutP()).isTrue();
    assertThat(label.marks().pOn()).isNaN();
  }

  private static Teacher teacher(UnmarkedRecord... records) {
    return new Teacher(NETWORK::curves, List.of(records));
  }

  private static UnmarkedRecord record(double cartQtMillis, double... tOffMillis) {
    List<Draft> windows =
        Arrays.stream(tOffMillis)
            .mapToObj(end -> DrawnBeats.endingAt(end).with(Marks.NONE))
            .toList();
    return new UnmarkedRecord(windows, 0, cartQtMillis, false);
  }

  private static double[] qtMillis(Teacher teacher) {
    return teacher.labelled().stream()
        .flatMap(List::stream)
        .mapToDouble(shape -> shape.beats().get(0).marks().qtMillis())
        .toArray();
  }
}
