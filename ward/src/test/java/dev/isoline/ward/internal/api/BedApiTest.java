package dev.isoline.ward.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Marks;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.Topics;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BedApiTest {
  private final ServedWard ward = new ServedWard(Map.of());
  private final Topics topics = ward.topics;

  @BeforeEach
  void occupyABed() {
    topics.admit("a", "p1");
    topics.measure("a", 432.16);
  }

  @AfterEach
  void stop() {
    ward.close();
  }

  @Test
  void showsAWithheldValueAsNullWithItsCauseAndTheLastOneKnown() {
    topics.measure("a", Double.NaN);

    JsonNode bed = ward.get("/api/beds/a").json().get("bed");
    assertThat(bed.at("/latest/qtcMillis").isNull()).isTrue();
    assertThat(bed.at("/latest/status").asText()).isEqualTo("noise");
    assertThat(bed.at("/lastQtc/millis").asText()).isEqualTo("432.2");
  }

  @Test
  void pagesThroughBedsWithoutARepeatWhileBedsAreAdded() {
    List.of("b", "c", "d", "e").forEach(bed -> topics.measure(bed, 400));
    List<String> seen = new ArrayList<>();
    for (String after = ""; after != null; ) {
      JsonNode page = ward.get("/api/beds?limit=2&after=" + after).json();
      page.get("items").forEach(bed -> seen.add(bed.get("id").asText()));
      after = page.get("next").textValue();
      topics.measure("0" + seen.size(), 400);
    }

    assertThat(seen).containsExactly("a", "b", "c", "d", "e");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ICU/3", "Süd 4+1", "50%", "a?b#c;d", "back\\slash"})
  void reachesABedWhateverItsId(String id) {
    topics.measure(id, 400);
    String path = "/api/beds/" + URLEncoder.encode(id, UTF_8).replace("+", "%20");

    assertThat(ward.get(path).json().at("/bed/id").asText()).isEqualTo(id);
  }

  @Test
  void servesTheSignalWithItsHolesAndMarks() {
    topics.signals.accept(
        "a", Chunk.ofMicrovolts(0, 250, List.of("II"), new double[] {10, Double.NaN, -30}));
    topics.signals.accept(
        "a", new Beat(4000, Topics.MARKS.withoutP(), 800, 400, Beat.Kind.NORMAL, 1, "auto", 0));

    JsonNode signal = ward.get("/api/beds/a/signal").json();
    assertThat(signal.at("/runs/0/microvolts/0")).hasToString("[10,null,-30]");
    assertThat(signal.at("/beats/0/marks/tOff").asInt()).isEqualTo(360);
    assertThat(ward.get("/api/traces?bed=a&bed=none").json().get("traces")).hasSize(1);
  }

  @Test
  void auditsEveryChangeWithItsUserAndPatient() {
    ward.post("/api/beds/a/limits", "{'formula':'bazett','qtcHighMillis':480}");
    assertThat(topics.bed("a").limits().qtcHighMillis()).isEqualTo(480);
    assertThat(topics.bed("a").limits().prLongMillis()).isEqualTo(200);
    ward.post("/api/beds/a/reset-baseline", "");
    ward.post("/api/beds/a/notes", "{'text':'sotalol 80 mg'}");
    ward.post("/api/beds/a/label", "{'label':'Bay 1'}");
    ward.post("/api/beds/a/transfer", "{'toBed':'b'}");
    assertThat(topics.history("b").points()).hasSize(1);
    ward.post("/api/beds/b/discharge", "{}");
    ward.post("/api/beds/a/admit", "{'patientId':'p1','patientName':'N'}");

    assertThat(String.join(" ", ward.audited()).replace("bed.", ""))
        .isEqualTo("limits_set baseline_reset noted labelled transferred discharged admitted");
    assertThat(ward.published(Topic.AUDIT))
        .allMatch(event -> event.getActor().equals("local"))
        .allMatch(event -> "p1".equals(event.getDetails().get("patient")));
  }

  @Test
  void auditsALookOnceWhileItLastsAndAlsoWhenKafkaWasAway() {
    ward.kafkaAway = true;
    assertThat(ward.get("/api/beds/a").status()).isEqualTo(200);
    ward.get("/api/beds/a/signal");
    ward.kafkaAway = false;
    topics.pass(Duration.ofMinutes(6));
    ward.get("/api/beds/a");
    ward.get("/api/stays/" + topics.bed("a").stay() + "/trend");

    await().atMost(Duration.ofSeconds(30)).until(() -> ward.audited().contains("trend.viewed"));
    assertThat(ward.audited()).containsExactly("bed.viewed", "bed.viewed", "trend.viewed");
    assertThat(ward.published(Topic.AUDIT))
        .extracting(AuditEvent::getDetails)
        .containsOnly(Map.of("patient", "p1"));
  }

  @Test
  void namesEveryPatientInTheAuditOfALookAtTheWard() {
    topics.admit("b", "p2");
    ward.get("/api/beds");

    await().atMost(Duration.ofSeconds(30)).until(() -> !ward.audited().isEmpty());
    assertThat(ward.published(Topic.AUDIT).get(0).getDetails())
        .containsEntry("patients", "[\"p1\",\"p2\"]");
  }

  @Test
  void refusesBadChangesByNameAndPublishesNothing() {
    topics.admit("b", "p2");
    String table =
        """
        a/limits   | {'qtcHighMillis':5}   | 400 QTc limit 5.0 ms is outside 300 to 800 ms
        a/limits   | {'formula':'x'}       | 400 the value of 'formula' is not of the kind
        a/limits   | {'qtc':500}           | 400 there is no field 'qtc'
        a/limits   | [1]                   | 400 the body must be a JSON object
        a/limits   | null                  | 400 the body must be a JSON object
        a/limits   | {'stay':              | 400 the body is not JSON
        a/notes    | {'text':' '}          | 400 text must not be empty
        a/notes    | {'text':'LONG'}       | 400 text has 1001 characters, over 1000
        a/notes    | {'text':'x','stay':'s'} | 409 the patient in this bed has changed
        z/notes    | {'text':'x'}          | 404 there is no such bed
        a/admit    | {'patientId':'p3'}    | 409 that bed has a patient
        c/admit    | {'patientId':'p1'}    | 409 that patient is in a; transfer instead
        a/transfer | {'toBed':'b'}         | 409 that bed has a patient
        a/transfer | {'toBed':'a'}         | 400 the patient is in that bed already
        a/transfer | {}                    | 400 toBed is missing
        """;
    for (String line : table.replace("LONG", "x".repeat(1001)).lines().toList()) {
      String[] row = line.split(" *\\| ");
      assertThat(ward.post("/api/beds/" + row[0], row[1]).error()).startsWith(row[2]);
    }
    assertThat(ward.get("/api/beds?limit=0").error()).isEqualTo("400 limit 0 is outside 1 to 1000");
    assertThat(ward.published(Topic.BEDS)).isEmpty();
    assertThat(ward.audited()).isEmpty();
  }

  @Test
  void refusesChangesThatItCannotCheckOrPublish() {
    ward.status = ReadProgress.Status.REBUILDING;
    assertThat(ward.post("/api/beds/a/discharge", "").status()).isEqualTo(503);
    ward.status = ReadProgress.Status.LIVE;
    ward.kafkaAway = true;
    assertThat(ward.post("/api/beds/a/discharge", "").status()).isEqualTo(503);
    ward.kafkaAway = false;
    ward.historyComplete = false;
    assertThat(ward.get("/api/stays/" + topics.bed("a").stay() + "/export").status())
        .isEqualTo(503);

    assertThat(topics.bed("a").patient()).isNotNull();
  }

  @Test
  void publishesCalipersWithTheBeatThatWasShownThoughTheBedHasMovedOn() {
    String evidence = ward.get("/api/beds/a").json().at("/evidence/id").asText();
    long shownAt = topics.now();
    topics.measure("a", 440);
    String calipers =
        "{'evidence':'" + evidence + "','pOn':null,'qrsOn':-40,'qrsOff':50,'tOff':%d}";

    assertThat(ward.post("/api/beds/a/corrections", calipers.formatted(20)).status())
        .isEqualTo(400);
    assertThat(ward.post("/api/beds/a/corrections", calipers.formatted(999)).status())
        .isEqualTo(400);
    assertThat(ward.post("/api/beds/a/corrections", calipers.formatted(400)).status())
        .isEqualTo(204);
    topics.admit("a", "p2");
    assertThat(ward.post("/api/beds/a/corrections", calipers.formatted(400)).status())
        .isEqualTo(409);

    List<Correction> saved = ward.published(Topic.CORRECTIONS);
    assertThat(saved).hasSize(1);
    assertThat(saved.get(0).getSignalMicros()).isEqualTo(shownAt * 1000);
    assertThat(Strips.fromAvro(saved.get(0).getShownMarks())).isEqualTo(Topics.MARKS);
    assertThat(Strips.fromAvro(saved.get(0).getStrip()).marks())
        .isEqualTo(new Marks(Double.NaN, Double.NaN, Double.NaN, -40, 50, 270, 400));
  }

  @Test
  void keepsPeoplesTextAsTextInTheExport() {
    Map<String, String> exported =
        Map.of(
            "<script>alert(1)</script>", "<script>alert(1)</script>",
            "|^~\\&", "|^~\\&",
            "two\r\nlines, \"quoted\"", "two\r\nlines, \"quoted\"",
            "=cmd()", "'=cmd()",
            "@SUM(1)", "'@SUM(1)",
            "a;=cmd()\n+1", "a;'=cmd()\n'+1");
    exported.keySet().forEach(text -> ward.post("/api/beds/a/notes", Map.of("text", text)));
    ward.post("/api/beds/a/label", Map.of("label", "=cmd()"));
    topics.raise("a", 520);

    String csv = ward.get("/api/stays/" + topics.bed("a").stay() + "/export").text();
    List<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(csv.substring(1)).stream().toList();
    assertThat(column(rows, "note", "text")).containsExactlyInAnyOrderElementsOf(exported.values());
    assertThat(column(rows, "reading", "label")).containsExactly("'=cmd()");
    assertThat(column(rows, "reading", "qtc_ms")).containsExactly("432.2");
    assertThat(column(rows, "qtc_high", "alert_value_ms")).containsExactly("520.0");
    assertThat(ward.audited()).contains("trend.exported");
  }

  private static List<String> column(List<NamedCsvRecord> rows, String type, String name) {
    return rows.stream()
        .filter(row -> row.getField("type").equals(type))
        .map(row -> row.getField(name))
        .toList();
  }
}
