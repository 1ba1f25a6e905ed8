package dev.isoline.ops.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.ops.release.Site.Version;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A ward that ran on the release goes on with today's code, as its users see it. */
class UpgradeIT {
  private static final List<String> LONG_QT = List.of("open", "answered");

  private Site site;
  private Map<String, JsonNode> bedsBefore;
  private List<JsonNode> alertsBefore;
  private JsonNode trendBefore;
  private String exportHeader;
  private double markedTEnd;

  @BeforeEach
  void runAWardOnTheRelease(@TempDir Path folder) throws IOException {
    site = new Site(folder);
    site.run(Version.RELEASED, "topology", "ward", "gateway");
    site.admit("calm", 410);
    LONG_QT.forEach(bed -> site.admit(bed, 520));
    site.post("/api/beds/calm/limits", Map.of("qtcHighMillis", 480, "formula", "hodges"));
    site.post("/api/beds/calm/notes", Map.of("text", "sotalol started"));
    site.post("/api/beds/calm/label", Map.of("label", "By the window"));
    site.sendMinutes(7);
    site.until(() -> site.pager.all("event").size() == LONG_QT.size());
    site.post("/api/alerts/" + alertOf("answered").get("id").asText() + "/acknowledge", Map.of());
    JsonNode evidence = site.get("/api/beds/calm").get("evidence");
    JsonNode marks = evidence.at("/beat/marks");
    markedTEnd = marks.get("tOff").asDouble() + 4;
    site.post(
        "/api/beds/calm/corrections",
        Map.of(
            "evidence", evidence.get("id"),
            "qrsOn", marks.get("qrsOn"),
            "qrsOff", marks.get("qrsOff"),
            "tOff", markedTEnd));
    site.until(() -> site.pager.all("event").contains("acknowledged"));
    bedsBefore = site.beds();
    alertsBefore = site.alerts();
    trendBefore = trend();
    exportHeader = exportHeader();
  }

  @AfterEach
  void stop() {
    if (site != null) {
      site.close();
    }
  }

  @Test
  void everythingIsThereAfterStoppingAllAndStartingTodaysCode() {
    site.stop("gateway", "ward", "topology");
    site.run(Version.TODAY, "topology", "ward", "gateway");
    assertNothingLostOrInvented();

    site.sendMinutes(12);
    assertNothingLostOrInvented();
    assertThat(site.beds().get("calm").at("/latest/baselineQtcMillis").asDouble())
        .isCloseTo(bedsBefore.get("calm").at("/latest/baselineQtcMillis").asDouble(), within(15.0));
    assertThat(site.recordsOf(Topic.CORRECTIONS))
        .singleElement()
        .satisfies(
            c ->
                assertThat(Strips.fromAvro(c.getStrip()).marks().tOff())
                    .isCloseTo(markedTEnd, within(0.01)));
    assertThat(exportHeader()).startsWith(exportHeader);
    assertThat(site.pager.all("event")).containsExactly("raised", "raised", "acknowledged");

    // The alert that the release raised is the one that today's rules end.
    site.patient("open").qtcMillis(430);
    site.sendMinutes(12);
    site.until(() -> site.pager.all("event").contains("cleared"));
    assertThat(alertOf("open").get("clearedAt").isNull()).isFalse();
    assertThat(site.pager.all("alertId")).last().isEqualTo(alertOf("open").get("id").asText());
  }

  @Test
  void theDocumentedOrderWorksAtEveryStepAndEachReleasedServiceBesideTodaysOthers() {
    int step = 0;
    for (String service : List.of("ward", "gateway", "topology")) {
      site.run(Version.TODAY, service);
      assertANewPatientIsFollowed(++step);
    }
    for (String service : List.of("gateway", "ward")) {
      site.run(Version.RELEASED, service);
      assertANewPatientIsFollowed(++step);
      site.run(Version.TODAY, service);
    }
    assertNothingLostOrInvented();
  }

  /** Through the gateway, the topology and the ward to the pager, with a transfer on the way. */
  private void assertANewPatientIsFollowed(int step) {
    String bed = "to" + step;
    site.admit("from" + step, 520);
    String stay = site.beds().get("from" + step).get("stay").asText();
    site.transfer("from" + step, bed);
    site.sendMinutes(7);
    site.until(() -> site.pager.all("bed").contains(bed));

    assertThat(alertOf(bed).get("stay").asText()).isEqualTo(stay);
    assertThat(alertOf(bed).at("/patient/id").asText()).isEqualTo("MRN-from" + step);
    assertNothingLostOrInvented();
    site.discharge(bed);
  }

  private void assertNothingLostOrInvented() {
    Map<String, JsonNode> beds = site.beds();
    bedsBefore.forEach(
        (id, before) -> assertKept(before, beds.get(id), "stay", "patient", "label", "limits"));
    List<JsonNode> alerts =
        site.alerts().stream().filter(a -> bedsBefore.containsKey(a.get("bed").asText())).toList();
    assertThat(alerts).hasSize(LONG_QT.size());
    for (JsonNode before : alertsBefore) {
      JsonNode now = alertOf(before.get("bed").asText());
      assertKept(before, now, "id", "kind", "stay", "patient", "raisedAt", "clearedAt", "response");
    }
    site.until(() -> trend().get("complete").asBoolean());
    JsonNode trend = trend();
    assertThat(trend.findValuesAsText("text")).contains("sotalol started");
    assertThat(trend.get("events").findValuesAsText("kind"))
        .containsAll(trendBefore.get("events").findValuesAsText("kind"));
    assertThat(windows(trend)).isGreaterThanOrEqualTo(windows(trendBefore));
  }

  /** Today's answer may have more fields than the release's, but none with another value. */
  private static void assertKept(JsonNode before, JsonNode now, String... fields) {
    for (String field : fields) {
      if (before.get(field).isObject()) {
        before
            .get(field)
            .fieldNames()
            .forEachRemaining(n -> assertKept(before.get(field), now.get(field), n));
      } else {
        assertThat(now.get(field)).as("%s of %s", field, now).isEqualTo(before.get(field));
      }
    }
  }

  private static int windows(JsonNode trend) {
    return trend.findValues("windowsWithQt").stream().mapToInt(JsonNode::asInt).sum();
  }

  private JsonNode alertOf(String bed) {
    List<JsonNode> alerts =
        site.alerts().stream().filter(alert -> alert.get("bed").asText().equals(bed)).toList();
    assertThat(alerts).as("alerts of " + bed).hasSize(1);
    return alerts.get(0);
  }

  private JsonNode trend() {
    return site.get(calmStay() + "/trend?hours=6");
  }

  private String exportHeader() {
    return site.text(calmStay() + "/export").lines().findFirst().orElseThrow();
  }

  private String calmStay() {
    return "/api/stays/" + site.beds().get("calm").get("stay").asText();
  }
}
