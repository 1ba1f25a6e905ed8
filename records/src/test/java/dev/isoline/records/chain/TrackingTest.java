package dev.isoline.records.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.AppliedCorrection;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Message;
import dev.isoline.records.Simulator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps, calipers and changes of leads, through the whole chain. */
class TrackingTest {

  private static Bed bed(String... leads) {
    return new Bed(new Simulator(3, 250, List.of(leads)).heartRateBpm(60).qtcMillis(410));
  }

  /** Saves calipers on the newest beat, with its T end moved; NaN says that there is none. */
  private static double correct(Bed bed, String id, double millis) {
    AveragedBeat beat = bed.lastWindow().averaged();
    Marks marks = beat.marks().withQt(beat.marks().qrsOn(), beat.marks().tOff() + millis);
    bed.send(new Message.Correct(id, "dr-a", 7, beat.with(marks), beat.marks()));
    return marks.qtMillis();
  }

  private static double rise(Bed bed) {
    return bed.lastWindow().qtcMillis() - bed.lastWindow().baseline().qtcMillis();
  }

  private static List<Window> changes(Bed bed) {
    return bed.windows().stream().filter(window -> window.tracking().leadsChanged()).toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {120, 124, 127, 131})
  void aStepOf60ShowsWithin45Seconds(int second) {
    Bed bed = bed("II").run(second);
    double before = bed.lastWindow().qtMillis();
    bed.patient.qtcMillis(470);

    assertThat(bed.run(45).lastWindow().qtMillis() - before).isCloseTo(60, within(10.0));
  }

  @Test
  void theNewestCorrectionHoldsFromTheNextWindowAndUndoGoesBackStepByStep() {
    Bed bed = bed("II", "V5").run(65);
    double engine = bed.lastWindow().qtMillis();

    double first = correct(bed, "first", -45);
    assertThat(bed.run(15).lastWindow().qtMillis()).isCloseTo(first, within(10.0));
    double shown = bed.lastWindow().qtMillis();
    double second = correct(bed, "second", 110);
    for (int window = 0; window < 20; window++) {
      assertThat(bed.run(15).lastWindow().qtMillis()).isCloseTo(second, within(10.0));
    }
    assertThat(bed.lastWindow().tracking().correction())
        .isEqualTo(new AppliedCorrection("second", "dr-a", 7, second - shown, false, true));

    bed.send(new Message.UndoCorrection("second")).send(new Message.UndoCorrection("second"));
    assertThat(bed.run(15).lastWindow().qtMillis()).isCloseTo(first, within(10.0));
    bed.send(new Message.UndoCorrection("first"));
    assertThat(bed.run(15).lastWindow().qtMillis()).isCloseTo(engine, within(10.0));
    assertThat(bed.lastWindow().tracking().correction()).isNull();
  }

  @ParameterizedTest
  @ValueSource(doubles = {70, -70})
  void aCorrectionIsNoRiseAndHidesNoLaterOne(double millis) {
    Bed bed = bed("II", "V5").run(330);
    double marked = correct(bed, "c", millis);
    assertThat(rise(bed.run(30))).isCloseTo(0, within(12.0));

    bed.patient.qtcMillis(490);
    bed.run(60);
    assertThat(bed.lastWindow().qtMillis()).isCloseTo(marked + 80, within(20.0));
    assertThat(rise(bed)).isCloseTo(80, within(20.0));
  }

  @Test
  void correctedPAndQrsMarksHoldToo() {
    Bed bed = bed("II", "V5").run(65);
    AveragedBeat beat = bed.lastWindow().averaged();
    Marks m = beat.marks();
    Marks marked =
        new Marks(
            m.pOn() - 30,
            m.pPeak(),
            m.pOff(),
            m.qrsOn() - 12,
            m.qrsOff() + 16,
            m.tPeak(),
            m.tOff());
    Window next =
        bed.send(new Message.Correct("c", "dr-a", 7, beat.with(marked), m)).run(15).lastWindow();

    assertThat(next.prMillis()).isCloseTo(marked.prMillis(), within(6.0));
    assertThat(next.qrsMillis()).isCloseTo(marked.qrsMillis(), within(6.0));
    assertThat(next.qtMillis()).isCloseTo(marked.qtMillis(), within(6.0));
  }

  @Test
  void noTEndWithholdsTheQtUntilTheShapeChanges() {
    Bed bed = bed("II", "V5").run(65);
    correct(bed, "c", Double.NaN);
    for (int window = 0; window < 8; window++) {
      assertThat(bed.run(15).lastWindow().qtMillis()).isNaN();
    }
    assertThat(bed.lastWindow().tracking().correction().holds()).isTrue();
    assertThat(bed.lastWindow().prMillis()).isPositive();

    bed.patient.qtcMillis(520);
    assertThat(bed.run(60).lastWindow().qtcMillis()).isCloseTo(520, within(25.0));
    assertThat(bed.lastWindow().tracking().correction().holds()).isFalse();
  }

  @Test
  void marksOutOfOrderAreRefused() {
    Bed bed = bed("II").run(35);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> correct(bed, "c", -400))
        .withMessageContaining("in order");
  }

  @Test
  void aLeadThatComesOffIsOneEventAndIsNoLongerNamed() {
    Bed bed = bed("II", "V5").run(60).run(60, (lead, microvolts) -> lead == 0 ? 0 : microvolts);

    assertThat(bed.windows().get(0).leads()).containsExactly("II", "V5");
    assertThat(bed.lastWindow().leads()).containsExactly("V5");
    assertThat(changes(bed)).hasSize(1);
  }

  @Test
  void aChangeOfLeadsSeenOnlyInTheShapeKeepsTheRiseAndTheCorrection() {
    Bed bed = bed("II").run(330);
    double marked = correct(bed, "c", 50);
    bed.run(30).patient.qtcMillis(450);
    double rise = rise(bed.run(60));
    assertThat(rise).isCloseTo(40, within(12.0));

    bed.run(180, (lead, microvolts) -> -microvolts);

    assertThat(changes(bed)).hasSize(1);
    assertThat(rise(bed)).isCloseTo(rise, within(12.0));
    assertThat(bed.lastWindow().qtMillis()).isCloseTo(marked + 40, within(15.0));
  }

  @Test
  void aWiderQrsIsNoChangeOfLeads() {
    Bed bed = bed("II", "V5").run(60);
    bed.patient.qrsMillis(160);

    assertThat(changes(bed.run(90))).isEmpty();
  }

  @Test
  void aFixedLeadIsReadAloneWhileItHasASignal() {
    Bed bed = bed("II", "V5").run(330).send(new Message.SetQtLead("V5")).run(30);
    assertThat(bed.lastWindow().leads()).containsExactly("V5");
    assertThat(bed.lastWindow().averaged().leads()).containsExactly("II", "V5");
    assertThat(rise(bed)).isCloseTo(0, within(10.0));

    bed.run(60, (lead, microvolts) -> lead == 1 ? 0 : microvolts);
    assertThat(bed.lastWindow().leads()).containsExactly("II");
    assertThat(bed.lastWindow().tracking().qtLead()).isEqualTo("V5");
    assertThat(bed.lastWindow().qtcMillis()).isCloseTo(410, within(25.0));
    assertThat(changes(bed)).hasSize(2);
  }

  @Test
  void aGivenBaselineIsUsedAtOnceAndNoCorrectionMovesIt() {
    Bed bed = bed("II").run(35).send(new Message.SetBaseline(377)).run(30);
    correct(bed, "c", 50);

    assertThat(bed.run(30).lastWindow().baseline().qtcMillis()).isEqualTo(377);
  }

  @Test
  void aRestartKeepsCorrectionsAndTheFixedLead() {
    Bed bed = bed("II", "V5").run(65).send(new Message.SetQtLead("II"));
    double first = correct(bed, "first", 60);
    correct(bed.run(15), "second", -30);
    bed.chain.restore(bed.chain.save());

    Window next = bed.send(new Message.UndoCorrection("second")).run(15).lastWindow();
    assertThat(next.qtMillis()).isCloseTo(first, within(10.0));
    assertThat(next.leads()).containsExactly("II");
  }
}
