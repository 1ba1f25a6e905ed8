package dev.isoline.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Marks;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EvaluationTest {

  private static final List<MarkedBeat> REFERENCE = List.of(beat(360));

  @Test
  void namesStayTextInThePage() {
    String name = "<script>\"";

    String page = new Evaluation(List.of(name), List.of(result(name, List.of(beat(380))))).toHtml();

    assertThat(page).doesNotContain("<script").contains("&lt;script&gt;&quot;");
  }

  @Test
  void drawsTheWorstRecordsFirstAndThoseWithNoQtBeforeThem() {
    var results =
        List.of(
            result("good", List.of(beat(361))),
            result("missed", List.of()),
            result("bad", List.of(beat(300))));

    assertThat(new Evaluation(List.of(), results).toHtml())
        .containsSubsequence("A beat of missed", "A beat of bad", "A beat of good");
  }

  @Test
  void aFigureThatDoesNotExistIsNullInJsonAndADashInTheTable() {
    var evaluation = new Evaluation(List.of(), List.of(result("missed", List.of())));

    assertThat(evaluation.toJson()).contains("\"mae\" : null").doesNotContain("NaN");
    assertThat(evaluation.toTable()).containsPattern("qt_by_record +0 +- +- +-");
  }

  @Test
  void thePooledErrorKeepsAMarkThatIsFarOff() {
    var results = List.of(result("good", List.of(beat(360))), result("bad", List.of(beat(560))));

    assertThat(new Evaluation(List.of(), results).toTable())
        .containsPattern("t_off +50.00 +100.00 +100.00");
  }

  private static MarkedBeat beat(double tOffMillis) {
    return new MarkedBeat(1000, new Marks(-200, -150, -100, -40, 40, 250, tOffMillis));
  }

  private static RecordResult result(String name, List<MarkedBeat> found) {
    var errors = RecordErrors.of(REFERENCE, found);
    var signal = List.of(Chunk.ofMicrovolts(0, 250, List.of(name), new double[500]));
    return new RecordResult(
        name, errors, List.of(), Optional.empty(), TypicalBeat.of(errors, signal));
  }
}
