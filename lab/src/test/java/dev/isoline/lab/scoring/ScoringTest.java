package dev.isoline.lab.scoring;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.ecg.Marks;
import dev.isoline.lab.scoring.BeatReference.Stretch;
import dev.isoline.records.files.Annotation;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScoringTest {

  private static final Marks TRUE = new Marks(-200, -150, -100, -40, 40, 250, 360);

  @Test
  void aGrossErrorIsNotCountedAsFoundButStaysInThePooledError() {
    var errors = RecordErrors.of(beats(360, 360, 360), beats(370, 390, 560));
    var score = new WaveScore(List.of(errors));

    assertThat(score.of(Point.T_OFF))
        .isEqualTo(new WaveScore.Summary(200.0 / 3, 80, Math.sqrt(21_800.0 / 3), Math.sqrt(200)));
    assertThat(score.of(Interval.QT).mean()).isEqualTo(80);
    assertThat(score.byRecord(Interval.QT)).isEqualTo(new WaveScore.ByRecord(1, 30, 0, 30));
  }

  @Test
  void aBeatOutsideTheWindowIsMissed() {
    var errors =
        RecordErrors.of(
            beats(360, 360), List.of(new MarkedBeat(150, TRUE), new MarkedBeat(1151, TRUE)));

    assertThat(errors.errors(Point.QRS_ON)).containsExactly(150);
  }

  @Test
  void thePapersRuleTakesTheNearerLeadForEachMark() {
    var errors =
        RecordErrors.bestOf(
            beats(360, 360, 360), List.of(beats(365, 300, NaN), beats(340, 356, 370)));

    assertThat(errors.errors(Point.T_OFF)).containsExactly(5, -4, 10);
  }

  @Test
  void countsInventedPWavesOnlyInRecordsThatHaveNone() {
    var withoutP =
        List.of(new MarkedBeat(0, TRUE.withoutP()), new MarkedBeat(1000, TRUE.withoutP()));
    var withOneP = List.of(new MarkedBeat(0, TRUE), new MarkedBeat(1000, TRUE.withoutP()));
    var score =
        new WaveScore(
            List.of(
                RecordErrors.of(withoutP, withOneP), RecordErrors.of(withOneP, beats(360, 360))));

    assertThat(score.inventedP()).isEqualTo(new WaveScore.InventedP(2, 50));
  }

  @Test
  void dumontsCostWeighsEachCriterionByTheBestPublished() {
    var errors = RecordErrors.of(beats(360, 360, 360, NaN), beats(350, 354, NaN, 360));

    DumontCost cost = DumontCost.of(List.of(errors));

    assertThat(cost.detection()).isCloseTo(Math.hypot(1 / 3.0, 1 / 3.0) / 0.022, within(1e-9));
    assertThat(cost.bias()).isCloseTo(8 / 1.6, within(1e-9));
    assertThat(cost.deviation()).isCloseTo(Math.sqrt(8) / 18.1, within(1e-9));
  }

  @Test
  void findingNothingCostsMoreThanFindingBadly() {
    double nothing =
        DumontCost.of(List.of(RecordErrors.of(beats(360, 360), beats(NaN, NaN)))).total();
    double badly =
        DumontCost.of(List.of(RecordErrors.of(beats(360, 360), beats(500, 450)))).total();

    assertThat(nothing).isGreaterThan(badly);
  }

  @Test
  void detectionSkipsLearningAndFlutterAndPairsEachBeatOnce() {
    var reference =
        new BeatReference(
            new double[] {1000, 301_000, 302_000, 305_000}, List.of(new Stretch(304_000, 306_000)));

    assertThat(reference.score(new double[] {500, 300_950, 301_050, 304_500}))
        .isEqualTo(new DetectionScore(2, 2, 1));
  }

  @Test
  void groupsMarksIntoBeatsWithTheFirstPeakAndLastEndOfABiphasicT() {
    List<Annotation> annotations = new ArrayList<>();
    for (String mark :
        "0p 600( 640N 690) 850t 900) 950t 990) 1100u 1150) 1400( 1450p 1600V".split(" ", -1)) {
      int last = mark.length() - 1;
      annotations.add(
          new Annotation(Long.parseLong(mark.substring(0, last)), mark.substring(last), ""));
    }

    assertThat(WaveReference.group(annotations, 1000))
        .containsExactly(
            new MarkedBeat(640, new Marks(NaN, NaN, NaN, -40, 50, 210, 350)),
            new MarkedBeat(1600, new Marks(-200, -150, NaN, NaN, NaN, NaN, NaN)));
  }

  /** A beat each second, true in all but the end of T. */
  private static List<MarkedBeat> beats(double... tOffMillis) {
    List<MarkedBeat> beats = new ArrayList<>();
    for (double tOff : tOffMillis) {
      double[] marks = TRUE.toArray();
      marks[Point.T_OFF.ordinal()] = tOff;
      beats.add(new MarkedBeat(1000.0 * beats.size(), Marks.of(marks)));
    }
    return beats;
  }
}
