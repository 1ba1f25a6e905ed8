package dev.isoline.ward.internal.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.ecg.Alert;
import dev.isoline.ward.internal.state.Topics;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AlertApiTest {
  private final ServedWard ward = new ServedWard(Map.of());
  private final Topics topics = ward.topics;

  @AfterEach
  void stop() {
    ward.close();
  }

  @Test
  void listsAlertsNewestFirstByStateAndBed() {
    String cleared = topics.raise("a", 510);
    topics.alert("a", Alert.State.CLEARED, topics.now(), 470);
    topics.pass(Duration.ofMinutes(1));
    String open = topics.raise("b", 520);

    assertThat(ids("")).containsExactly(open, cleared);
    assertThat(ids("?state=open")).containsExactly(open);
    assertThat(ids("?state=cleared")).containsExactly(cleared);
    assertThat(ids("?bed=a")).containsExactly(cleared);
    String next = ward.get("/api/alerts?limit=1").json().get("next").asText();
    assertThat(ids("?after=" + next)).containsExactly(cleared);
  }

  @Test
  void opensAnAlertOnItsEvidenceAndMarksItOnTheTrend() {
    topics.admit("a", "p1");
    topics.measure("a", 520);
    String id = topics.raise("a", 520);

    JsonNode detail = ward.get("/api/alerts/" + id).json();
    assertThat(detail.at("/evidence/measurement/qtcMillis").asInt()).isEqualTo(520);
    assertThat(detail.at("/evidence/measurement/qtcRiseMillis").asInt()).isEqualTo(120);
    assertThat(detail.at("/evidence/baselineBeat/marks/tOff").asInt()).isEqualTo(360);
    JsonNode trend = ward.get("/api/stays/" + detail.at("/alert/stay").asText() + "/trend").json();
    assertThat(trend.at("/events/1/alert/id").asText()).isEqualTo(id);
    assertThat(trend.at("/events/1/at").asLong()).isEqualTo(topics.now());
  }

  @Test
  void showsAKindAndAStatusOfALaterReleaseByTheirNames() {
    JsonNode detail =
        ward.get("/api/alerts/" + topics.raiseUnknown("a", "st_shift", "too_cold")).json();

    assertThat(detail.at("/alert/kind").asText()).isEqualTo("st_shift");
    assertThat(detail.at("/alert/title").asText()).isEqualTo("st shift");
    assertThat(detail.at("/alert/priority").asText()).isEqualTo("medium");
    assertThat(detail.at("/evidence/measurement/status").asText()).isEqualTo("too_cold");
  }

  @Test
  void takesEachKindOfAnswerAndAuditsIt() {
    String alert = "/api/alerts/" + topics.raise("a", 520);

    ward.post(alert + "/snooze", "{'minutes':15}");
    assertThat(response(alert).get("until").asLong()).isEqualTo(topics.now() + 900_000);
    ward.post(alert + "/acknowledge", "");
    assertThat(response(alert).get("kind").asText()).isEqualTo("acknowledged");
    assertThat(ward.post(alert + "/false", "{}").error()).isEqualTo("400 reason must not be empty");
    ward.post(alert + "/false", "{'reason':'U wave'}");
    assertThat(response(alert).get("reason").asText()).isEqualTo("U wave");

    assertThat(ward.post("/api/alerts/none/acknowledge", "").status()).isEqualTo(404);
    assertThat(ward.audited())
        .containsSubsequence("alert.snoozed", "alert.acknowledged", "alert.marked_false");
  }

  private JsonNode response(String alert) {
    return ward.get(alert).json().at("/alert/response");
  }

  private Iterable<String> ids(String query) {
    return ward.get("/api/alerts" + query).json().findValuesAsText("id");
  }
}
