package dev.isoline.lab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.records.files.ReferenceData;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the default engine's QT over whole data sets. The shipped models were trained on these, so
 * the bounds catch a change for the worse; they are not the accuracy on new patients.
 */
class QtRegressionTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({"ludb, 130, 95, 7.5, 2", "qtdb, 100, 90, 18, 10"})
  void qtStaysNearTheCardiologists(
      String dataSet, int records, double givenPercent, double maeMillis, double grossPercent)
      throws IOException {
    Optional<Path> folder = ReferenceData.find(dataSet);
    assumeTrue(folder.isPresent(), "needs the data set " + dataSet);
    var protocol =
        new Protocol(
            ParameterSet.defaults(),
            recording -> Models.SHIPPED,
            Optional.empty(),
            false,
            true,
            0,
            Optional.empty());

    List<RecordResult> results =
        AnnotatedRecord.openAll(folder.get()).parallelStream().map(protocol::measure).toList();

    var evaluation = new Evaluation(List.of(dataSet), results);
    JsonNode all = new ObjectMapper().readTree(evaluation.toJson()).get("all");
    assertThat(results).hasSizeGreaterThanOrEqualTo(records);
    assertThat(all.at("/windows/qt/given").asDouble()).isGreaterThan(givenPercent);
    assertThat(all.at("/windows/qt/mae").asDouble()).isBetween(1.0, maeMillis);
    assertThat(all.at("/windows/qt/gross").asDouble(Double.NaN)).isLessThan(grossPercent);
    assertThat(all.at("/waves/qt_by_record/mae").asDouble()).isBetween(1.0, maeMillis);
  }
}
