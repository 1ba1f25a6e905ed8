package dev.isoline.ward.internal.api;

import static dev.isoline.ward.internal.state.Topics.command;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.ecg.Alert;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.ward.internal.state.StayEvent;
import dev.isoline.ward.internal.state.Topics;
import dev.isoline.ward.internal.state.WardNotice;
import dev.isoline.ward.internal.state.WardView;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One problem is one item, and every answer to it is kept. */
class EpisodeApiTest {
  private final ServedWard ward = new ServedWard(Map.of());
  private final Topics topics = ward.topics;

  @BeforeEach
  void admit() {
    topics.admit("a", "p1");
  }

  @AfterEach
  void stop() {
    ward.close();
  }

  @Test
  void coversLesserKindsWithOneAnswerAndAsksAgainForAGraverOne() {
    String high = raise(Alert.Kind.QTC_HIGH, 510);
    answer(high, "acknowledge", "");
    String rise = raise(Alert.Kind.QTC_RISE, 70);
    assertThat(inForce(rise)).isEqualTo("acknowledged");

    String critical = raise(Alert.Kind.QTC_CRITICAL, 555);

    assertThat(inForce(critical)).isEmpty();
    assertThat(alert(critical).get("askedAgainAt").asLong()).isEqualTo(topics.now());
    assertThat(Stream.of(high, rise, critical).map(id -> alert(id).get("episode").asText()))
        .containsOnly(high);
    assertThat(Stream.of(high, rise, critical).filter(id -> alert(id).get("leading").asBoolean()))
        .containsExactly(critical);
  }

  @Test
  void asksAgainAt30MillisWorseAndNotBefore() {
    String high = raise(Alert.Kind.QTC_HIGH, 595);
    answer(high, "acknowledge", "");
    change(high, Alert.State.UPDATED, 620);
    assertThat(inForce(high)).isEqualTo("acknowledged");

    change(high, Alert.State.UPDATED, 653);
    assertThat(inForce(high)).isEmpty();
    assertThat(alert(high).get("askedAgainAt").asLong()).isEqualTo(topics.now());

    answer(high, "acknowledge", "");
    change(high, Alert.State.UPDATED, 675);
    assertThat(inForce(high)).isEqualTo("acknowledged");
  }

  @Test
  void startsANewEpisodeOnceAllHaveClearedAndAsksForEachNewRiskOfTorsade() {
    String high = raise(Alert.Kind.QTC_HIGH, 510);
    String risk = raise(Alert.Kind.TORSADE_RISK, 510);
    answer(risk, "acknowledge", "");
    change(risk, Alert.State.CLEARED, 510);
    String again = raise(Alert.Kind.TORSADE_RISK, 510);
    assertThat(List.of(inForce(high), inForce(again))).containsExactly("acknowledged", "");

    change(again, Alert.State.CLEARED, 480);
    change(high, Alert.State.CLEARED, 480);
    String next = raise(Alert.Kind.QTC_HIGH, 510);

    assertThat(alert(next).get("episode").asText()).isEqualTo(next);
    assertThat(alert(next).get("responses")).isEmpty();
  }

  @Test
  void keepsEveryAnswerRefusesAStaleOneAndUndoesAFalseMark() {
    String id = raise(Alert.Kind.QTC_HIGH, 510);
    answer(id, "snooze", "{'minutes':15,'responsesSeen':0}");
    assertThat(answer(id, "acknowledge", "{'responsesSeen':0}").error())
        .isEqualTo("409 local has snoozed it; nothing was done");
    answer(id, "acknowledge", "{'responsesSeen':1}");
    answer(id, "false", "{'reason':'U wave'}");
    assertThat(answer(id, "snooze", "{'minutes':15}").error())
        .isEqualTo("409 local has marked it as false; nothing was done");
    // Another ward's request cannot be refused here, and still does not erase the mark.
    topics.send("a", command(BedAction.SNOOZE).setAlertId(id).setSnoozeSeconds(60).build());
    assertThat(inForce(id)).isEqualTo("false_alarm");

    answer(id, "reopen", "");

    assertThat(inForce(id)).isEmpty();
    assertThat(alert(id).get("responses").findValuesAsText("kind"))
        .containsExactly("snoozed", "acknowledged", "false_alarm", "snoozed", "reopened");
    assertThat(answer(id, "reopen", "").status()).isEqualTo(409);
    String csv = ward.get("/api/stays/" + topics.bed("a").stay() + "/export").text();
    assertThat(csv.lines().filter(line -> line.contains(",answer,"))).hasSize(5);
  }

  @Test
  void tellsOfAnOutageOnceUntilSomebodyHasSeenIt() {
    long from = topics.now();
    topics.pass(Duration.ofMinutes(5));
    for (long late : List.of(900L, 0L, 400L)) {
      var times = Map.of("fromMillis", "" + (from + late), "toMillis", "" + topics.now());
      topics.state.acceptAudit(
          new AuditEvent(
              "topology", topics.now(), "monitoring.interrupted", "", times, null, null));
    }
    List<WardNotice> notices = topics.state.read(WardView::notices);
    assertThat(notices)
        .extracting(WardNotice::text)
        .containsExactly("Isoline was not monitoring for 5 min");
    assertThat(topics.history("a").events())
        .filteredOn(e -> e.kind() == StayEvent.Kind.OUTAGE)
        .hasSize(1);

    assertThat(ward.post("/api/notices/" + notices.get(0).id() + "/seen", "").status())
        .isEqualTo(204);

    assertThat(topics.state.read(WardView::notices)).isEmpty();
  }

  @Test
  void tellsOfWhatTheAdtFeedCouldNotDecideAndOfADisplacedPatient() {
    topics.send(
        "a", command(BedAction.NOTE).setText("Two patients named").setNeedsAttention(true).build());
    topics.pass(Duration.ofSeconds(1));
    topics.admit("a", "p2");

    assertThat(topics.state.read(WardView::notices))
        .extracting(WardNotice::text)
        .containsExactly(
            "p1 is no longer monitored, because another patient was put in the bed",
            "Two patients named");
  }

  private String raise(Alert.Kind kind, double value) {
    topics.pass(Duration.ofMinutes(1));
    return topics.raise("a", kind, value);
  }

  private void change(String id, Alert.State state, double value) {
    topics.pass(Duration.ofMinutes(1));
    topics.change(id, state, value);
  }

  private ServedWard.Answer answer(String id, String action, String body) {
    topics.pass(Duration.ofSeconds(10));
    return ward.post("/api/alerts/" + id + "/" + action, body);
  }

  private JsonNode alert(String id) {
    return ward.get("/api/alerts/" + id).json().get("alert");
  }

  private String inForce(String id) {
    return alert(id).at("/response/kind").asText();
  }
}
