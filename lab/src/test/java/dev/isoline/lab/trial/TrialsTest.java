package dev.isoline.lab.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.records.files.ReferenceData;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TrialsTest {

  @Test
  void measuredQtFollowsAStretch() {
    List<String> lines = StretchTrial.run(subjects(Map.of()));
    assertThat(cell(lines.get(lines.size() - 1), 2)).isBetween(0.9, 1.1);
  }

  @Test
  void aShiftedTEndFallsOutsideItsSpread() {
    assertThat(cell(SpreadTrial.run(subjects(Map.of())).get(1), 2)).isGreaterThan(50);
    assertThat(cell(SpreadTrial.run(subjects(Map.of("auto.t_off_shift", "100"))).get(1), 2))
        .isZero();
  }

  @Test
  void qtHoldsUnderMuscleNoise() {
    String line =
        NoiseTrial.run(subjects(Map.of()), Noise.allOf(find("nstdb")).subList(2, 3)).get(1);

    assertThat(line).startsWith("ma").endsWith(" 0 of 61");
    assertThat(cell(line, 2)).isGreaterThanOrEqualTo(70);
    assertThat(cell(line, 3)).isGreaterThanOrEqualTo(95);
  }

  @Test
  void onlyTheStretchedRecordAlerts() {
    assertThat(AlertTrial.run(subjects(Map.of()), List.of()).get(1))
        .matches("sel16273 +41\\d +none .*qtc_rise 3\\d\\d.*");
  }

  private static double cell(String line, int index) {
    return Double.parseDouble(line.strip().split(" +")[index]);
  }

  private static List<Subject> subjects(Map<String, String> values) {
    AnnotatedRecord record = AnnotatedRecord.open(find("qtdb").resolve("sel16273"));
    return List.of(new Subject(record, ParameterSet.defaults().with(values), Models.SHIPPED));
  }

  private static Path find(String dataSet) {
    assumeTrue(ReferenceData.find(dataSet).isPresent(), "needs the recordings of " + dataSet);
    return ReferenceData.find(dataSet).orElseThrow();
  }
}
