package dev.isoline.ward.internal.state;

import static dev.isoline.ward.internal.state.Topics.command;
import static dev.isoline.ward.internal.state.Topics.window;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Chunk;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.runtime.stays.StayDecider;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.Events;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WardStateTest {
  private final Topics topics = new Topics();
  private final WardState state = topics.state;

  @Test
  void showsAnAlertWhenSignalHasFilledEveryPlace() {
    Chunk packet = Chunk.ofMicrovolts(0, 250, List.of("II"), new double[1]);
    for (int bed = 0; bed < WardState.MAX_BEDS; bed++) {
      state.acceptSignal("stray-" + bed, packet, "");
    }
    assertThat(state.acceptSignal("real", packet, "")).isFalse();

    String alert = topics.raise("real", 520);

    assertThat(state.read(WardView::alerts)).extracting(AlertCase::id).containsExactly(alert);
    assertThat(topics.bed("real").id()).isEqualTo("real");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 400})
  void showsABedAsVacantOnceTheSignalOfThePatientWhoLeftHasStopped(int seconds) {
    topics.admit("a", "p1");
    topics.send("a", command(BedAction.TRANSFER).setToBed("b").build());
    topics.pass(Duration.ofSeconds(seconds));
    topics.signal("a", topics.now(), 10, 1);
    topics.measure("a", 520);
    assertThat(topics.bed("a").vacant()).isFalse();
    long revision = state.read(view -> view.changesAfter(0)).revision();

    topics.pass(Duration.ofSeconds(90));
    state.sweep();

    boolean leftover = seconds == 10;
    assertThat(topics.bed("a").vacant()).isEqualTo(leftover);
    assertThat(topics.bed("a").latest() == null).isEqualTo(leftover);
    assertThat(state.read(view -> view.changesAfter(revision)).beds()).hasSize(leftover ? 1 : 0);
    topics.signal("a", topics.now(), 1, 1);
    assertThat(topics.bed("a").vacant()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void movesHistoryAndNotesWithATransferredPatient(boolean admitted) {
    if (admitted) {
      topics.admit("a", "p1");
    }
    topics.measure("a", 410);
    topics.send("a", command(BedAction.NOTE).setText("sotalol 80 mg").build());
    topics.send("a", command(BedAction.TRANSFER).setToBed("b").build());
    topics.measure("b", 420);
    topics.measure("a", 500);

    assertThat(qtcs("b")).containsExactly(410f, 420f);
    assertThat(topics.history("b").events()).extracting(StayEvent::text).contains("sotalol 80 mg");
    assertThat(topics.bed("b").patient()).isEqualTo(admitted ? new Patient("p1", "") : null);
    assertThat(qtcs("a")).containsExactly(500f);
    assertThat(topics.history("a").events()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void followsATransferWhoseHandoverIsReadFirst(boolean admitted) {
    BedCommand admit = command(BedAction.ADMIT).setPatientId("p1").setPatientName("N").build();
    BedCommand transfer = command(BedAction.TRANSFER).setToBed("b").build();
    String stayId = admitted ? admit.getId() : null;
    state.acceptCommand(topics.received("b", Topics.handover("a", transfer, stayId)));
    if (admitted) {
      state.acceptCommand(topics.received("a", admit));
    }
    state.acceptCommand(topics.received("a", transfer));
    topics.deliver("a", stayId, window(topics.now(), 410));

    assertThat(qtcs("b")).containsExactly(410f);
    assertThat(topics.bed("b").patient()).isEqualTo(admitted ? new Patient("p1", "N") : null);
    assertThat(topics.bed("a").vacant()).isTrue();
  }

  @Test
  void keepsTheTrendWhenATopologyAnswersAnOldAdmissionOneRecordAtATime() {
    BedCommand admit = command(BedAction.ADMIT).setPatientId("p1").build();
    long admittedAt = topics.now();
    topics.send("a", admit);
    topics.measure("a", 510);

    StayDecider.decide("a", List.of(), admit, 0, admittedAt).changed().stream()
        .sorted(Comparator.comparing(StayState::getAdmitted))
        .forEach(stay -> state.acceptStay(new Received<>(stay.getId(), stay, 0, 0, topics.now())));

    assertThat(qtcs("a")).containsExactly(510f);
  }

  @Test
  void givesTheNextPatientNothingOfTheLast() {
    BedCommand admit = command(BedAction.ADMIT).setPatientId("p1").build();
    topics.send("a", admit);
    topics.measure("a", 510);
    topics.raise("a", 510);
    topics.send("a", command(BedAction.DISCHARGE).build());
    topics.measure("a", 520); // still on the leads
    topics.admit("a", "p2");
    topics.deliver("a", admit.getId(), window(topics.now(), 530)); // read late

    assertThat(topics.bed("a").latest()).isNull();
    assertThat(qtcs("a")).isEmpty();
    assertThat(topics.history("a").events())
        .extracting(StayEvent::text)
        .containsOnly("Admitted to a");
    List<Reading> kept =
        state.read(view -> view.trend(Stays.keyOf(admit.getId()))).between(0, Long.MAX_VALUE);
    assertThat(kept).extracting(Reading::qtcMillis).containsExactly(510f, 530f);
  }

  @Test
  void keepsWhatADischargeFlushesOutOfAnUnnamedBedsNextStay() {
    topics.measure("a", 510);
    topics.send("a", command(BedAction.DISCHARGE).build());
    topics.deliver("a", null, window(topics.now() + 5000, 515));
    topics.measure("a", 400);

    assertThat(qtcs("a")).containsExactly(400f);
  }

  @Test
  void keepsHistoryWhenTheSamePatientIsAdmittedAgain() {
    topics.admit("a", "p1");
    topics.measure("a", 410);
    topics.admit("a", "p1");
    topics.measure("a", 420);

    assertThat(qtcs("a")).containsExactly(410f, 420f);
  }

  @Test
  void ignoresARepeatedCommandAndALateDischargeOfSomeoneElse() {
    BedCommand discharge = command(BedAction.DISCHARGE).build();
    topics.send("a", discharge);
    topics.admit("a", "p2");
    topics.send("a", discharge);
    topics.send("a", command(BedAction.DISCHARGE).setPatientId("p1").build());

    assertThat(topics.bed("a").patient()).isEqualTo(new Patient("p2", ""));
  }

  @Test
  void leavesAnAlertOfLateSignalWhereItWasAfterATransfer() {
    topics.admit("a", "p1");
    long raisedAt = topics.now() + 15_000;
    topics.pass(Duration.ofMinutes(1));
    topics.deliver("a", topics.stayId("a"), window(raisedAt, 510));
    var alert =
        new Alert(
            Alert.Kind.QTC_HIGH,
            Alert.State.RAISED,
            raisedAt * 1000,
            raisedAt * 1000,
            510,
            500,
            false,
            null,
            0);
    state.acceptAlert(topics.received("a", Events.toAvro("a", alert, topics.now())));

    topics.send("a", command(BedAction.TRANSFER).setToBed("b").build());
    topics.measure("b", 510);

    assertThat(topics.history("b").events())
        .filteredOn(event -> event.alert() != null)
        .extracting(StayEvent::at)
        .containsExactly(raisedAt);
  }

  @Test
  void keepsThePresentValueWhileOlderHistoryIsRead() {
    var old = topics.received("a", Events.toAvro("a", window(topics.now(), 400)));
    topics.pass(Duration.ofHours(1));
    state.acceptLatest(topics.received("a", Events.toAvro("a", window(topics.now(), 480))));
    state.acceptHistory(old);

    assertThat(topics.bed("a").latest().window().qtcMillis()).isEqualTo(480);
    assertThat(topics.bed("a").latestWithQt().window().qtcMillis()).isEqualTo(480);
  }

  @Test
  void keepsAnAlertsWorstEvidenceAfterItClears() {
    long raisedAt = topics.now();
    String id = topics.raise("a", 510);
    topics.alert("a", Alert.State.UPDATED, raisedAt, 560);
    topics.pass(Duration.ofMinutes(9));
    topics.alert("a", Alert.State.CLEARED, raisedAt, 470);

    AlertCase alert = state.read(view -> view.alert(id)).orElseThrow();
    assertThat(alert.raisedAt()).isEqualTo(raisedAt);
    assertThat(alert.clearedAt()).isEqualTo(topics.now());
    assertThat(alert.worstMillis()).isEqualTo(560);
    assertThat(state.read(view -> view.evidenceOf(id)).orElseThrow().window().qtcMillis())
        .isEqualTo(560);
  }

  @Test
  void joinsAnAnswerReadBeforeItsAlertButNotToALaterReplayOfIt() {
    long raisedAt = topics.now();
    String id = "a:qtc_high:" + raisedAt * 1000;
    topics.send("a", command(BedAction.SNOOZE).setAlertId(id).setSnoozeSeconds(60).build());
    topics.raise("a", 510);
    assertThat(state.read(view -> view.alert(id)).orElseThrow().response().until())
        .isEqualTo(raisedAt + 60_000);

    topics.alert("a", Alert.State.CLEARED, raisedAt, 470);
    topics.pass(Duration.ofHours(1));
    var again =
        new Alert(
            Alert.Kind.QTC_HIGH,
            Alert.State.RAISED,
            raisedAt * 1000,
            raisedAt * 1000,
            510,
            500,
            false,
            null,
            0);
    state.acceptAlert(topics.received("a", Events.toAvro("a", again, topics.now())));

    AlertCase reopened = state.read(view -> view.alert(id)).orElseThrow();
    assertThat(reopened.clearedAt()).isNull();
    assertThat(reopened.response()).isNull();
  }

  @Test
  void forgetsEndedStaysAndClearedAlertsButNoOpenAlertOrPresentPatient() {
    topics.admit("stays", "p1");
    String open = topics.raise("stays", 510);
    for (int day = 0; day < 60; day++) {
      topics.admit("turns", "patient " + day);
      topics.raise("turns", 510);
      topics.alert("turns", Alert.State.CLEARED, topics.now(), 470);
      topics.send("turns", command(BedAction.DISCHARGE).build());
      topics.pass(Duration.ofDays(1));
      state.sweep();
    }

    assertThat(state.read(WardView::stays))
        .map(StaySummary::patient)
        .filteredOn(Objects::nonNull)
        .hasSize(8)
        .contains(new Patient("p1", ""));
    assertThat(state.read(WardView::alerts)).hasSize(8).extracting(AlertCase::id).contains(open);
    assertThat(state.ward.stays.all()).hasSizeLessThan(20);
  }

  @Test
  void takesALongEmptyBedOffTheWardAndTellsFollowers() {
    topics.measure("gone", 400);
    topics.admit("kept", "p1");
    long seen = state.read(view -> view.changesAfter(0)).revision();
    topics.pass(Duration.ofHours(25));
    state.sweep();

    Changes changes = state.read(view -> view.changesAfter(seen));
    assertThat(changes.reset()).isTrue();
    assertThat(changes.beds()).extracting(BedStatus::id).containsExactly("kept");
  }

  private List<Float> qtcs(String bed) {
    return topics.history(bed).points().stream().map(Reading::qtcMillis).toList();
  }
}
