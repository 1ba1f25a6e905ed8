package dev.isoline.ward.internal.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.ecg.Quantity;
import dev.isoline.ecg.Window;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.DrugProtocols;
import dev.isoline.ward.internal.state.SignedReading;
import dev.isoline.ward.internal.state.StayEvent;
import dev.isoline.ward.internal.state.Topics;
import dev.isoline.ward.internal.state.WardView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartApiTest {
  private static final long HOUR = Duration.ofHours(1).toMillis();

  private final ServedWard ward = new ServedWard(Map.of());
  private final Topics topics = ward.topics;
  private String stay;

  @BeforeEach
  void admit() {
    topics.admit("a", "p1");
    stay = "/api/stays/" + topics.bed("a").stay();
  }

  @AfterEach
  void stop() {
    ward.close();
  }

  @Test
  void showsTheQtcBeforeAndAfterABackDatedDoseAndWhenTheReadingIsDue() {
    hold(20, 400, 70);
    long given = topics.now();
    hold(120, 430, 70);
    hold(30, 470, 70);
    hold(30, 450, 70);
    hold(30, 520, 70);

    assertThat(dose("Dofetilide", given, false).status()).isEqualTo(204);

    JsonNode review = chart().at("/doses/0");
    assertThat(List.of("/before/qtcMillis", "/after/qtcMillis", "/changeMillis", "/changePercent"))
        .map(field -> review.at(field).asDouble())
        .containsExactly(400.0, 470.0, 70.0, 17.5);
    assertThat(review.get("dueFrom").asLong()).isEqualTo(given + 2 * HOUR);
    assertThat(review.get("dueTo").asLong()).isEqualTo(given + 3 * HOUR);
    assertThat(passed()).isEqualTo("The rise of 17.5 % since before the first dose is over 15 %");
    assertThat(ward.get("/api/beds/a").json().at("/bed/dose")).isEqualTo(review);
    assertThat(dose("dofetilide", given, false).error())
        .startsWith("409 local has recorded a dose");
    dose("furosemide", topics.now(), false);
    assertThat(ward.get("/api/beds/a").json().at("/bed/dose")).isEqualTo(review);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dofetilide | false | 440 | 500 | 70 | ''
          dofetilide | false | 440 | 501 | 70 | QTc 501 ms is over 500 ms
          dofetilide | true  | 490 | 550 | 70 | ''
          dofetilide | true  | 490 | 551 | 70 | QTc 551 ms is over 550 ms
          dofetilide | false | 441 | 450 | 70 | QTc 441 ms before the first dose is over 440 ms
          dofetilide | true  | 460 | 520 | 50 | QT 553 ms at 50 bpm is over 550 ms
          sotalol    | false | 400 | 499 | 50 | ''
          sotalol    | true  | 450 | 500 | 70 | QTc 500 ms has reached 500 ms
          sotalol    | false | 451 | 460 | 70 | QTc 451 ms before the first dose is over 450 ms
          methadone  | false | 480 | 600 | 70 | ''
          """)
  void holdsADoseAgainstItsLabel(
      String drug, boolean defect, int before, int after, int bpm, String passed) {
    hold(6, before, bpm);
    dose(drug, topics.now(), defect);
    topics.pass(Duration.ofHours(2));
    hold(6, after, bpm);

    assertThat(passed()).isEqualTo(passed);
  }

  @Test
  void measuresALaterRiseFromTheTwelveLeadBeforeTheFirstDose() {
    hold(6, 420, 70);
    ward.post(stay + "/twelve-leads", "{'qtcMillis':400,'baseline':true}");
    for (int qtc : List.of(440, 465)) {
      hold(6, 435, 70);
      dose("dofetilide", topics.now(), false);
      topics.pass(Duration.ofHours(2));
      hold(6, qtc, 70);
      topics.pass(Duration.ofHours(10));
    }

    JsonNode doses = chart().get("doses");
    assertThat(doses.at("/0/before/origin").asText()).isEqualTo("twelve_lead");
    assertThat(doses.at("/1/changeMillis").asInt()).isEqualTo(30);
    assertThat(doses.at("/1/passed/0").asText()).startsWith("The rise of 16.");
    assertThat(ward.published(Topic.BEDS))
        .extracting(BedCommand::getQtcMillis)
        .containsExactly(400.0);
  }

  @Test
  void signsAReadingWithOrWithoutCalipersAndCanWithdrawIt() {
    hold(6, 400, 60);
    dose("sotalol", topics.now(), false);
    topics.pass(Duration.ofHours(2));
    hold(6, 510, 60);
    String evidence = ward.get(stay).json().at("/evidence/id").asText();

    ward.post(stay + "/signatures", Map.of("evidence", evidence));
    ward.post(stay + "/signatures", Map.of("evidence", evidence));
    topics.pass(Duration.ofSeconds(1));
    var marks = Map.of("pOn", -200, "qrsOn", -40, "qrsOff", 50, "tOff", 440);
    ward.post(stay + "/signatures", Map.of("evidence", evidence, "marks", marks));

    List<SignedReading> signed = topics.state.read(WardView::signedReadings);
    assertThat(signed)
        .map(s -> s.user() + " " + s.reading().qtcMillis() + " " + s.corrected())
        .containsExactly("local 510.0 false", "local 480.0 true");
    assertThat(signed.get(0).reading().end()).isEqualTo(topics.now() - 1000);
    assertThat(passed()).isEmpty();

    ward.post(stay + "/chart/" + signed.get(1).id() + "/withdraw", "{'reason':'wrong lead'}");

    assertThat(passed()).isEqualTo("QTc 510 ms is over 500 ms");
    assertThat(chart().at("/doses/0/after/origin").asText()).isEqualTo("signed");
    assertThat(topics.history("a").events())
        .extracting(StayEvent::text)
        .contains(
            "Signed: QTc 480 ms (fridericia), calipers moved. Withdrawn by local: wrong lead");
  }

  @Test
  void givesTheShiftAndTheSummaryInOneFormula() {
    hold(30, 400, 100);
    dose("sotalol", topics.now(), false);
    ward.post(stay + "/electrolytes", "{'potassium':3.4,'magnesium':1.9,'magnesiumUnit':'mg/dL'}");
    topics.raise("a", 510);
    hold(30, 440, 100);
    ward.post("/api/beds/a/limits", "{'formula':'bazett'}");

    double bazett = Math.pow(100 / 60.0, 1 / 6.0);
    JsonNode row = ward.get("/api/shift").json().at("/rows/0");
    JsonNode summary = ward.get(stay + "/trend?hours=6").json().at("/summary/4");
    assertThat(row.get("formula").asText()).isEqualTo("bazett");
    assertThat(row.at("/last/qtcMillis").asDouble()).isCloseTo(440 * bazett, within(0.1));
    assertThat(row.get("changeMillis").asDouble()).isCloseTo(40 * bazett, within(0.1));
    assertThat(List.of(row.get("doses").size(), row.get("alerts").size())).containsOnly(1);
    assertThat(summary.get("mean").asDouble()).isCloseTo(420 * bazett, within(0.1));
    assertThat(chart().get("entries").findValuesAsText("text"))
        .containsExactly("Dose: sotalol 80 mg", "Potassium 3.4 mmol/L", "Magnesium 1.9 mg/dL");
  }

  @Test
  void refusesWhatCannotBeRightAndChartsNothing() {
    assertThat(dose("sotalol", topics.now() + HOUR, false).error()).contains("not in the future");
    assertThat(ward.post(stay + "/doses", "{'drug':'x','amount':0,'unit':'mg'}").error())
        .isEqualTo("400 amount 0 is outside 0.001 to 100000");
    assertThat(ward.post(stay + "/electrolytes", "{'potassium':4,'magnesium':1}").error())
        .isEqualTo("400 magnesiumUnit is not one of mmol/L, mg/dL");
    assertThat(ward.post(stay + "/twelve-leads", "{'qtcMillis':450,'formula':'bazett'}").error())
        .isEqualTo("400 this patient's QTc is by fridericia; give QT and heart rate too");
    assertThat(ward.published(Topic.CHART)).isEmpty();
  }

  @Test
  void takesProtocolsFromTheSettings() {
    var own =
        Settings.of(Map.of("protocol.sotalol.limit", "520", "protocol.ibutilide.source", "Ours"));

    assertThat(new DrugProtocols(own).of("Sotalol").limitMillis()).isEqualTo(520);
    assertThat(new DrugProtocols(own).all()).hasSize(3);
    assertThat(ward.get("/api/protocols").json().findValuesAsText("drug"))
        .containsExactly("dofetilide", "sotalol");
    assertThatThrownBy(() -> new DrugProtocols(Settings.of(Map.of("protocol.sotalo.limit", "520"))))
        .hasMessageContaining("protocol.sotalo.limit needs");
  }

  private void hold(int minutes, double qtc, double bpm) {
    for (int i = 0; i < minutes * 4; i++) {
      topics.pass(Duration.ofSeconds(15));
      Window window =
          Topics.window(topics.now(), qtc).toBuilder()
              .set(Quantity.HEART_RATE, bpm)
              .set(Quantity.RR, 60_000 / bpm)
              .set(Quantity.QT, qtc * Math.cbrt(60 / bpm))
              .build();
      topics.deliver("a", topics.stayId("a"), window);
    }
  }

  private ServedWard.Answer dose(String drug, long at, boolean defect) {
    return ward.post(
        stay + "/doses",
        Map.of("drug", drug, "amount", 80, "unit", "mg", "at", at, "conductionDefect", defect));
  }

  private JsonNode chart() {
    return ward.get(stay + "/chart").json();
  }

  private String passed() {
    List<String> lines = new ArrayList<>();
    chart().at("/doses/0/passed").forEach(line -> lines.add(line.asText()));
    return String.join("; ", lines);
  }
}
