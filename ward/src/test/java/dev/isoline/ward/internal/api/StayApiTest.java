package dev.isoline.ward.internal.api;

import static dev.isoline.ward.internal.state.Topics.command;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AppliedCorrection;
import dev.isoline.ecg.Tracking;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.ward.internal.state.Reading;
import dev.isoline.ward.internal.state.StayEvent;
import dev.isoline.ward.internal.state.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Finding stays, looking back in them, and moving patients. */
class StayApiTest {
  private final ServedWard ward = new ServedWard(Map.of());
  private final Topics topics = ward.topics;

  @AfterEach
  void stop() {
    ward.close();
  }

  @Test
  void findsAnEndedStayLinksAReadmissionToItAndUndoesADischarge() {
    ward.post("/api/beds/a/admit", "{'patientId':'p1','patientName':'Zoë Müller'}");
    String first = topics.bed("a").stay();
    topics.measure("a", 410);
    ward.post("/api/beds/a/discharge", "");
    JsonNode found = ward.get("/api/stays?search=muller+zoe").json().get("items");
    assertThat(found).hasSize(1);
    assertThat(found.at("/0/endedAt").asLong()).isEqualTo(topics.now());
    assertThat(ward.get("/api/stays?search=p2").json().get("items")).isEmpty();

    topics.pass(Duration.ofMinutes(1));
    assertThat(ward.post("/api/stays/" + first + "/undo-discharge", "").status()).isEqualTo(204);
    assertThat(topics.bed("a").stay()).isEqualTo(first);
    assertThat(topics.history("a").points()).hasSize(1);

    ward.post("/api/beds/a/discharge", "");
    topics.pass(Duration.ofMinutes(1));
    ward.post("/api/beds/b/admit", "{'patientId':'p1'}");
    assertThat(ward.get("/api/stays/" + topics.bed("b").stay()).json().at("/others/0/id").asText())
        .isEqualTo(first);
    assertThat(ward.post("/api/stays/" + first + "/undo-discharge", "").status()).isEqualTo(409);
  }

  @Test
  void refusesAPhantomBedAndATakenName() {
    topics.admit("bed-1", "p1");
    topics.measure("bed-5", 400);
    topics.measure("1-12", 400);

    assertThat(ward.post("/api/beds/bed-1/transfer", "{'toBed':'bed5'}").error())
        .isEqualTo("409 there is no bed bed5; the known one is bed-5");
    assertThat(ward.post("/api/beds/bed-1/label", "{'label':'Bed 5'}").error())
        .isEqualTo("409 another bed has that name");
    assertThat(ward.post("/api/beds/11-2/admit", "{'patientId':'p2'}").status()).isEqualTo(204);
    assertThat(ward.get("/api/free-beds").json().findValuesAsText("id"))
        .containsExactly("1-12", "bed-5");

    topics.send("bed-1", command(BedAction.LABEL).setLabel("bed-5").build());
    assertThat(List.of(topics.bed("bed-1").label(), topics.bed("bed-5").label()))
        .containsExactly("bed-5 (bed-1)", "bed-5");
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -7_200_000})
  void opensAWindowOfADayAgoWithOnlyItsOwnSignal(long clockError) {
    topics.admit("a", "p1");
    String stay = "/api/stays/" + topics.bed("a").stay();
    long start = topics.now();
    for (int i = 1; i <= 24 * 240; i++) {
      topics.pass(Duration.ofSeconds(15));
      if (i <= 20) {
        topics.signal("a", topics.now() + clockError, 15, i);
      }
      topics.deliver(
          "a", topics.stayId("a"), Topics.window(topics.now() + clockError, 400 + i % 100));
    }

    JsonNode moment = ward.get(stay + "/moment?at=" + (start + 100_000)).json();

    assertThat(moment.get("at").asLong()).isEqualTo(start + 105_000);
    assertThat(moment.at("/evidence/measurement/qtcMillis").asInt()).isEqualTo(407);
    assertThat(moment.at("/runs/0/microvolts/0"))
        .hasSize(3750)
        .allMatch(sample -> sample.asInt() == 7);
    var calipers =
        Map.of(
            "evidence",
            moment.at("/evidence/id").asText(),
            "qrsOn",
            -40,
            "qrsOff",
            50,
            "tOff",
            380);
    assertThat(ward.post("/api/beds/a/corrections", calipers).status()).isEqualTo(204);
    assertThat(ward.get(stay + "/moment?at=" + (start - 600_000)).status()).isEqualTo(404);
  }

  @Test
  void showsNothingOfTheBedsLastPatient() {
    topics.admit("a", "p1");
    topics.measure("a", 500);
    topics.signal("a", topics.now(), 15, 1);
    long then = topics.now();
    topics.pass(Duration.ofSeconds(2));
    topics.admit("a", "p2");
    topics.pass(Duration.ofSeconds(10));
    topics.signal("a", topics.now(), 10, 2);

    String alert = topics.raise("a", 510);

    assertThat(ward.get("/api/stays/" + topics.bed("a").stay() + "/moment?at=" + then).status())
        .isEqualTo(404);
    JsonNode runs = ward.get("/api/alerts/" + alert + "/strip").json().get("runs");
    assertThat(runs).hasSize(1);
    assertThat(runs.at("/0/microvolts/0")).hasSize(2500).allMatch(sample -> sample.asInt() == 2);
  }

  @Test
  void keepsAnAlertsStripAfterItsSamplesHaveExpiredAndUntilTheAlertIsForgotten() {
    topics.signal("a", topics.now(), 40, 5);
    String alert = topics.raise("a", 510);
    ward.strips.keepUp(topics.now());
    topics.pass(Duration.ofDays(20));
    topics.expire(Topic.SAMPLES);

    JsonNode strip = ward.get("/api/alerts/" + alert + "/strip").json();
    assertThat(strip.at("/runs/0/microvolts/0"))
        .hasSize(7500)
        .allMatch(sample -> sample.asInt() == 5);

    topics.change(alert, Alert.State.CLEARED, 470);
    topics.pass(Duration.ofDays(8));
    topics.state.sweep();
    ward.strips.keepUp(topics.now());
    assertThat(topics.log(Topic.STRIPS)).isEmpty();
  }

  @Test
  void keepsTheStripOfTheGravestWarningSign() {
    topics.signal("a", topics.now(), 40, 5);
    String alert = topics.raise("a", Alert.Kind.TORSADE_RISK, 510);
    ward.strips.keepUp(topics.now());
    topics.pass(Duration.ofMinutes(10));
    topics.signal("a", topics.now(), 40, 6);

    topics.warn(alert, "ventricular_run");
    ward.strips.keepUp(topics.now());

    topics.expire(Topic.SAMPLES);
    assertThat(ward.get("/api/alerts/" + alert + "/strip").json().at("/runs/0/microvolts/0"))
        .hasSize(6250)
        .allMatch(sample -> sample.asInt() == 6);
  }

  @Test
  void asksBeforeACorrectionThatClearsAnAlertOrShortensMuchAndListsWhoMadeIt() {
    topics.admit("a", "p1");
    topics.measure("a", 520);
    String evidence = ward.get("/api/beds/a").json().at("/evidence/id").asText();
    assertThat(correct(evidence, 315, false).error()).isEqualTo("428 this shortens QT by 45 ms");
    topics.raise("a", 520);
    assertThat(correct(evidence, 330, false).error()).isEqualTo("428 this would clear “QTc high”");
    assertThat(ward.published(Topic.BEDS)).isEmpty();

    assertThat(correct(evidence, 350, false).status()).isEqualTo(204);
    assertThat(correct(evidence, 315, true).status()).isEqualTo(204);

    assertThat(topics.history("a").events())
        .map(event -> event.user() + ": " + event.text())
        .contains("local: QT corrected by -45 ms, from 400 to 355 ms");
    assertThat(ward.published(Topic.CORRECTIONS))
        .extracting(Correction::getId)
        .containsExactlyElementsOf(
            ward.published(Topic.BEDS).stream().map(BedCommand::getId).toList());
  }

  @Test
  void undoesOnlyTheCorrectionInForceAndFixesOnlyALeadThatIsSent() {
    topics.admit("a", "p1");
    topics.measure("a", 400);
    topics.pass(Duration.ofSeconds(15));
    var tracking =
        new Tracking(
            List.of("II"), true, null, new AppliedCorrection("c2", "doctor", 0, -20, false, true));
    topics.deliver(
        "a",
        topics.stayId("a"),
        Topics.window(topics.now(), 400).toBuilder().tracking(tracking).build());

    assertThat(ward.post("/api/beds/a/undo-correction", "{'correction':'c1'}").error())
        .contains("409", "doctor has made another");
    assertThat(ward.post("/api/beds/a/qt-lead", "{'lead':'V5'}").status()).isEqualTo(400);
    ward.post("/api/beds/a/undo-correction", "{'correction':'c2'}");
    ward.post("/api/beds/a/qt-lead", "{'lead':'II'}");

    assertThat(ward.published(Topic.BEDS))
        .map(c -> c.getAction() + " " + c.getCorrectionId() + " " + c.getQtLead())
        .containsExactly("UNDO_CORRECTION c2 null", "SET_QT_LEAD null II");
    assertThat(ward.get("/api/beds/a").json().at("/bed/latest/correction/user").asText())
        .isEqualTo("doctor");
    assertThat(topics.history("a").events())
        .filteredOn(event -> event.kind() == StayEvent.Kind.LEADS)
        .hasSize(2);
  }

  @Test
  void callsTheLastWindowOldFromABreakInTheSignalUntilNewSignalIsMeasured() {
    topics.signal("a", topics.now() + 15_000, 15, 0);
    topics.measure("a", 408);
    assertThat(topics.bed("a").outdated()).isFalse();

    topics.pass(Duration.ofSeconds(45));
    topics.signal("a", topics.now(), 1, 0);
    assertThat(topics.bed("a").outdated()).isTrue();

    topics.measure("a", 576);
    assertThat(topics.bed("a").outdated()).isFalse();
    topics.signal("a", topics.now(), 15, 0);
    topics.signal("a", topics.now() - 600_000, 1, 0);
    assertThat(topics.bed("a").outdated()).isFalse();
  }

  @Test
  void putsBackfillIntoTheTrendAtItsOwnTimeAndNeverShowsItAsLive() {
    topics.measure("a", 400);
    topics.pass(Duration.ofMinutes(10));
    topics.measure("a", 410);
    IntervalEvent old = Events.toAvro("a", Topics.window(topics.now() - 300_000, 560));
    old.setBackfill(true);

    topics.deliver(old);

    assertThat(topics.history("a").points())
        .map(Reading::qtcMillis)
        .containsExactly(400f, 560f, 410f);
    assertThat(topics.history("a").clockShiftMillis()).isZero();
    assertThat(topics.bed("a").latest().window().qtcMillis()).isEqualTo(410);
  }

  private ServedWard.Answer correct(String evidence, int tOff, boolean confirmed) {
    return ward.post(
        "/api/beds/a/corrections",
        Map.of(
            "evidence",
            evidence,
            "qrsOn",
            -40,
            "qrsOff",
            50,
            "tOff",
            tOff,
            "confirmed",
            confirmed));
  }
}
