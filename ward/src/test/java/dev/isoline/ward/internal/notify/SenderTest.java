package dev.isoline.ward.internal.notify;

import static dev.isoline.ecg.Alert.Kind.NO_DATA;
import static dev.isoline.ecg.Alert.Kind.PR_LONG;
import static dev.isoline.ecg.Alert.Kind.QTC_HIGH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Quantity;
import dev.isoline.schemas.mapping.AlertId;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.ward.internal.api.Receiver;
import dev.isoline.ward.internal.state.WardView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;

class SenderTest {
  private final Script script = new Script();

  @Test
  void tellsOfEachChangeOnceAlsoOverRestarts() throws Exception {
    var pager = new Pager(script);
    AlertId id = script.raise("a", QTC_HIGH);
    pager.run(5);
    pager.restart();
    script.acknowledge(id);
    pager.run(5);
    pager.restart();
    script.clear(id);
    pager.run(5);
    pager.restart();
    assertThat(pager.events()).containsExactly("raised", "acknowledged", "cleared");
  }

  @Test
  void pagesTheNewBedOnceWhenAPatientMovesBeforeAnybodyHasAnswered() throws Exception {
    var pager = new Pager(script);
    script.admit("a", "MRN1", "a");
    script.admit("c", "MRN2", "c");
    AlertId unanswered = script.raise("a", QTC_HIGH);
    AlertId answered = script.raise("c", QTC_HIGH);
    pager.run(5);
    script.acknowledge(answered);
    pager.run(5);

    script.transfer(unanswered, "b");
    script.transfer(answered, "d");
    pager.run(5);
    pager.restart();

    assertThat(pager.events()).containsExactly("raised", "raised", "acknowledged", "moved");
    assertThat(pager.texts().get(3)).startsWith("b: ").endsWith("(moved)");
    assertThat(pager.received.get(3).subject()).endsWith(unanswered.toString());
  }

  @Test
  void backsOffOverARestartShowsTheFailureAndDeliversAfterAMinuteDown() throws Exception {
    var pager = new Pager(script);
    pager.takes = notice -> false;
    script.raise("a", QTC_HIGH);
    pager.run(10);
    pager.restart();
    pager.run(50);
    assertThat(pager.sender.status())
        .isEqualTo(new Receiver("pager", false, 1, "cannot be reached"));
    assertThat(pager.meters.get("isoline.notify.failing.seconds").gauge().value()).isEqualTo(60);

    pager.takes = notice -> true;
    pager.run(60);

    assertThat(pager.attemptSeconds).containsExactly(0L, 1L, 3L, 7L, 15L, 31L, 61L);
    assertThat(pager.events()).containsExactly("raised");
    assertThat(pager.sender.status()).isEqualTo(new Receiver("pager", true, 0, null));
  }

  @Test
  void repeatsWithTheSameIdWhenTheDeliveryWasNotRecorded() throws Exception {
    var pager = new Pager(script);
    pager.kafka.sendException = new KafkaException("down");
    script.raise("a", QTC_HIGH);
    pager.run(5);
    assertThat(pager.received).hasSize(1);
    pager.restart();
    assertThat(pager.received).hasSize(2);
    assertThat(pager.received.get(1).id()).isEqualTo(pager.received.get(0).id());

    pager.kafka.sendException = null;
    pager.run(31);
    pager.restart();
    assertThat(pager.received).hasSize(2);
  }

  @Test
  void deliversAnAlertThatCameAndWentWhileTheWardWasDown() throws Exception {
    var pager = new Pager(script);
    AlertId id = script.raise("a", QTC_HIGH);
    script.pass(Duration.ofMinutes(10));
    script.clear(id);
    pager.restart();
    pager.run(1);
    assertThat(pager.events()).containsExactly("raised", "cleared");
    assertThat(((Notice.OfAlert) pager.received.get(0)).text()).endsWith("(has since cleared)");
  }

  @Test
  void letsNoRefusedMessageHoldUpAnother() throws Exception {
    var pager = new Pager(script);
    pager.takes = notice -> notice.subject().contains("b:");
    script.raise("a", QTC_HIGH);
    pager.run(1);
    script.raise("b", NO_DATA);
    pager.run(0);
    assertThat(pager.received).hasSize(1);
  }

  @Test
  void sendsANewPageAheadOfTheBacklogOfAnOutage() throws Exception {
    var pager = new Pager(script, "fold.from", "0");
    pager.takes = notice -> false;
    for (int bed = 0; bed < 50; bed++) {
      script.clear(script.raise("bed-" + bed, NO_DATA));
    }
    pager.run(59);
    assertThat(pager.attemptSeconds).hasSize(60);
    script.pass(Duration.ofHours(2));
    AlertId fresh = script.raise("a", QTC_HIGH);
    pager.takes = notice -> true;
    pager.run(5);
    assertThat(pager.received.get(0).subject()).endsWith(fresh.toString());
    assertThat(pager.events()).filteredOn("raised"::equals).hasSize(51);
  }

  @Test
  void doesNotPageForWhatWasAcknowledgedBeforeItCouldBeSent() throws Exception {
    var pager = new Pager(script);
    pager.takes = notice -> false;
    script.acknowledge(raiseAndTry(pager));
    pager.takes = notice -> true;
    pager.run(5);
    assertThat(pager.events()).containsExactly("acknowledged");
  }

  @Test
  void remindsAfterEachSnooze() throws Exception {
    var pager = new Pager(script);
    AlertId id = raiseAndTry(pager);
    script.snooze(id, 60);
    pager.run(59);
    assertThat(pager.events()).containsExactly("raised", "snoozed");
    pager.run(5);
    script.snooze(id, 60);
    pager.run(65);
    assertThat(pager.events())
        .containsExactly("raised", "snoozed", "reminder", "snoozed", "reminder");
    assertThat(pager.received).extracting(Notice::id).doesNotHaveDuplicates();
  }

  @Test
  void escalatesOnlyWhatStaysUnanswered() throws Exception {
    var second = new Pager(script, "escalate.after", "2m");
    AlertId ignored = script.raise("a", QTC_HIGH);
    AlertId answered = script.raise("b", QTC_HIGH);
    AlertId over = script.raise("c", QTC_HIGH);
    second.run(100);
    script.acknowledge(answered);
    script.clear(over);
    second.restart();
    second.run(100);
    script.acknowledge(ignored);
    second.run(0);
    assertThat(second.events()).containsExactly("escalated", "acknowledged");
    assertThat(second.attemptSeconds).containsExactly(120L, 200L);
    assertThat(second.received).extracting(Notice::subject).containsOnly("alert/" + ignored);
  }

  @Test
  void countsTheTimeToEscalationFromTheEndOfASnooze() throws Exception {
    var second = new Pager(script, "escalate.after", "2m");
    script.snooze(script.raise("a", QTC_HIGH), 300);
    second.run(500);
    assertThat(second.events()).containsExactly("escalated");
    assertThat(second.attemptSeconds).containsExactly(420L);
  }

  @Test
  void pagesNobodyForALongPr() throws Exception {
    var pager = new Pager(script);
    script.raise("a", PR_LONG);
    pager.run(5);
    assertThat(pager.attemptSeconds).isEmpty();
  }

  @Test
  void pagesNobodyWhenARecordingIsReplayedAgain() throws Exception {
    var first = new Pager(script);
    var second = new Pager(script, "escalate.after", "10s");
    AlertId id = raiseAndTry(first);
    script.clear(id);
    first.run(0);
    second.run(60);

    script.change(id, Alert.State.RAISED, script.millis());
    first.run(30);
    second.run(30);

    assertThat(first.events()).containsExactly("raised", "cleared");
    assertThat(second.events()).isEmpty();
  }

  @Test
  void pagesNobodyWhileOldSamplesAreProcessedAgain() throws Exception {
    var pager = new Pager(script);
    script.admit("a", "P1", "");
    script.measure("a", 520);
    long then = script.millis();
    var id = new AlertId("a", QTC_HIGH, then * 1000);
    script.pass(Duration.ofDays(1));
    script.change(id, Alert.State.RAISED, then);
    pager.run(30);
    script.change(id, Alert.State.CLEARED, then + 600_000);
    pager.run(30);
    assertThat(pager.attemptSeconds).isEmpty();
  }

  @Test
  void tellsANewReceiverOfOpenAlertsOnly() throws Exception {
    script.admit("open", "P1", "");
    script.raise("open", QTC_HIGH);
    script.pass(Duration.ofDays(1));
    script.measure("open", 520);
    script.clear(script.raise("over", QTC_HIGH));
    script.acknowledge(script.raise("answered", QTC_HIGH));
    script.pass(Duration.ofSeconds(5));
    var pager = new Pager(script);
    pager.run(5);
    assertThat(pager.received).singleElement().matches(n -> n.subject().contains("open"));
  }

  @Test
  void givesUpAfterADayOnlyWhatIsOver() throws Exception {
    var pager = new Pager(script);
    pager.takes = notice -> false;
    script.raise("open", QTC_HIGH);
    pager.run(0);
    script.clear(raiseAndTry(pager));
    script.pass(Duration.ofHours(25));
    pager.run(1);
    assertThat(pager.meters.get("isoline.notify.deliveries").tag("outcome", "abandoned").counter())
        .satisfies(counter -> assertThat(counter.count()).isOne());
    pager.takes = notice -> true;
    pager.run(5);
    assertThat(pager.received).singleElement().matches(n -> n.subject().contains("open"));
  }

  @Test
  void dropsFromTheTopicWhatIsLongOver() throws Exception {
    var pager = new Pager(script);
    AlertId id = raiseAndTry(pager);
    script.clear(id);
    pager.run(0);
    script.pass(Duration.ofDays(15));
    script.state.sweep();
    pager.run(0);
    assertThat(pager.kafka.history())
        .filteredOn(record -> record.value() == null)
        .extracting(record -> record.key())
        .containsExactly("pager/alert/" + id);
  }

  @Test
  void makesUpForIntervalsMissedInAnOutageEvenAfterADischarge() throws Exception {
    var record = new Pager(script, "intervals", "1m", "kinds", "none");
    script.admit("a", "P1", "Bed A");
    record.takes = notice -> false;
    for (int window = 0; window < 12; window++) {
      script.measure("a", 400 + window);
      record.run(15);
    }
    script.discharge("a");
    record.restart();
    record.takes = notice -> true;
    record.run(60);
    assertThat(record.received)
        .extracting(notice -> ((Notice.OfResult) notice).result().value(Quantity.QTC))
        .containsExactly(400.0, 404.0, 408.0);
  }

  @Test
  void sendsByPriorityToASlowReceiverAndCountsLatenessAsFailing() throws Exception {
    var pager = new Pager(script, "fold.from", "0");
    pager.answersIn = Duration.ofSeconds(4);
    IntStream.range(0, 40).forEach(bed -> script.raise("bed-" + bed, NO_DATA));
    pager.run(2);
    assertThat(pager.sender.status().healthy()).isTrue();

    script.raise("a", Alert.Kind.NO_BEATS);
    script.raise("b", Alert.Kind.QTC_CRITICAL);
    pager.run(7);

    assertThat(pager.received.subList(3, 5))
        .extracting(notice -> notice.subject().split(":")[1])
        .containsExactly("qtc_critical", "no_beats");
    assertThat(pager.sender.status())
        .isEqualTo(new Receiver("pager", false, 31, "takes messages too slowly"));
    assertThat(pager.sender.failingSeconds()).isEqualTo(53);
  }

  @Test
  void letsNoPageThatIsNeverTakenStarveTheOthers() throws Exception {
    var pager = new Pager(script);
    pager.takes = notice -> !notice.subject().contains("qtc_high");
    IntStream.range(0, 60).forEach(bed -> script.raise("bed-" + bed, QTC_HIGH));
    script.raise("a", NO_DATA);

    pager.run(61);

    assertThat(pager.received).hasSize(1);
  }

  @Test
  void foldsAFloodIntoOneMessageAndPagesABedThatOutlastsIt() throws Exception {
    var pager = new Pager(script);
    List<AlertId> flood = new ArrayList<>();
    for (int bed = 10; bed < 50; bed++) {
      flood.add(script.raise("b" + bed, NO_DATA));
      script.pass(Duration.ofMillis(1));
    }
    pager.run(5);
    pager.restart();
    flood.subList(0, 39).forEach(script::clear);
    pager.run(29);
    assertThat(pager.events()).containsExactly("raised", "cleared");
    pager.run(60);

    assertThat(pager.texts().get(0))
        .startsWith("40 beds (b10, b11, ")
        .endsWith(" and more): no ECG is arriving");
    assertThat(pager.texts().subList(2, pager.received.size()))
        .containsExactly("b49: no ECG is arriving");
  }

  @Test
  void neverFoldsAlertsAboutPatients() throws Exception {
    var pager = new Pager(script);
    IntStream.range(0, 20).forEach(bed -> script.raise("bed-" + bed, Alert.Kind.NO_BEATS));

    pager.run(0);

    assertThat(pager.received).hasSize(20);
  }

  @Test
  void escalatesOneQtEpisodeForAReceiverThatListsOnlyQtcHigh() throws Exception {
    var pager = new Pager(script, "kinds", "qtc_high");
    AlertId high = raiseAndTry(pager);
    script.acknowledge(high);
    pager.run(60);
    AlertId risk = script.raise("a", Alert.Kind.TORSADE_RISK);
    pager.run(60);
    AlertId critical = script.raise("a", Alert.Kind.QTC_CRITICAL);
    pager.run(60);
    pager.restart();
    script.acknowledge(risk);
    pager.run(60);
    List.of(high, risk, critical).forEach(script::clear);
    pager.run(60);

    assertThat(pager.events())
        .containsExactly("raised", "acknowledged", "worsened", "acknowledged", "cleared");
    assertThat(pager.received).extracting(Notice::subject).containsOnly("alert/" + high);
    assertThat(pager.received).extracting(Notice::id).doesNotHaveDuplicates();
  }

  @Test
  void pagesOnceForQtAlertsThatCameTogetherAndAgainForTheNextEpisode() throws Exception {
    var pager = new Pager(script);
    AlertId high = script.raise("a", QTC_HIGH);
    script.pass(Duration.ofSeconds(15));
    AlertId critical = script.raise("a", Alert.Kind.QTC_CRITICAL);
    pager.run(60);
    script.clear(high);
    script.clear(critical);
    script.raise("a", Alert.Kind.QTC_RISE);
    pager.run(60);

    assertThat(pager.received)
        .extracting(notice -> ((Notice.OfAlert) notice).alert().kindName())
        .containsExactly("qtc_critical", "qtc_rise", "qtc_critical");
    assertThat(pager.events()).containsExactly("raised", "raised", "cleared");
  }

  @Test
  void pagesAgainWhenAnAnsweredAlertGetsMuchWorse() throws Exception {
    var pager = new Pager(script);
    var second = new Pager(script, "escalate.after", "2m");
    AlertId id = raiseAndTry(pager);
    script.acknowledge(id);
    script.change(id, Alert.State.ACKNOWLEDGED, script.millis());
    pager.run(600);
    script.valueMillis = 560;
    script.change(id, Alert.State.UPDATED, script.millis());
    pager.run(0);
    second.run(200);

    assertThat(pager.events()).containsExactly("raised", "acknowledged", "worsened");
    assertThat(second.attemptSeconds).containsExactly(720L);
  }

  @Test
  void pagesAgainWhenAnAnsweredRiskOfTorsadeShowsAGraverSignAtALowerQtc() throws Exception {
    var pager = new Pager(script);
    script.sign = new Alert.Sign("bigeminy", script.millis() * 1000);
    AlertId id = script.raise("a", Alert.Kind.TORSADE_RISK);
    pager.run(10);
    script.acknowledge(id);
    pager.run(600);
    script.valueMillis = 520;
    script.sign = new Alert.Sign("ventricular_run", script.millis() * 1000);
    script.change(id, Alert.State.UPDATED, script.millis());
    pager.run(10);
    script.acknowledge(id);
    pager.run(10);
    script.change(id, Alert.State.UPDATED, script.millis());
    pager.run(10);

    assertThat(pager.events())
        .containsExactly("raised", "acknowledged", "worsened", "acknowledged");
    assertThat(((Notice.OfAlert) pager.received.get(2)).text())
        .contains("523 ms", "ventricular run");
  }

  @Test
  void doesNotCallAnAlertClearedThatEndedWhileItsCauseMayLast() throws Exception {
    var pager = new Pager(script);
    AlertId paged = raiseAndTry(pager);
    pager.run(10);
    AlertId missed = script.raise("b", QTC_HIGH);
    script.pass(Duration.ofSeconds(1));
    script.closedBy = "left_unit";
    List.of(paged, missed).forEach(script::clear);
    pager.run(10);

    assertThat(pager.received.subList(1, pager.received.size()))
        .extracting(notice -> ((Notice.OfAlert) notice).text())
        .containsExactlyInAnyOrder(
            "a: QTc 523 ms, limit 500 ms (ended by left unit)",
            "b: QTc 523 ms, limit 500 ms (has since ended by left unit)",
            "b: QTc 523 ms, limit 500 ms (ended by left unit)");
  }

  @Test
  void sendsTheCanaryOnlyWhereItIsAskedForAndTellsItsAge() throws Exception {
    var pager = new Pager(script);
    var watched = new Pager(script, "canary", "true", "kinds", "none");
    script.pass(Duration.ofMinutes(5));
    script.raise(BedIds.CANARY, QTC_HIGH);
    watched.run(20);
    pager.run(0);

    assertThat(pager.received).isEmpty();
    assertThat(script.state.read(WardView::alerts)).isEmpty();
    assertThat(script.state.read(WardView::knownBeds)).isEmpty();
    assertThat(watched.texts()).containsExactly("TEST, no patient: QTc 523 ms, limit 500 ms");
    watched.takes = notice -> false;
    watched.restart();
    watched.run(880);
    assertThat(watched.meters.get("isoline.canary.age.seconds").gauge().value()).isEqualTo(900);
  }

  @Test
  void sendsTheRiskOfTorsadeToAReceiverThatListsOnlyACriticalQtc() throws Exception {
    var pager = new Pager(script, "kinds", "qtc_critical");
    script.raise("a", QTC_HIGH);
    script.raise("b", Alert.Kind.TORSADE_RISK);

    pager.run(0);

    assertThat(pager.received).singleElement().matches(n -> n.subject().contains("torsade_risk"));
  }

  private AlertId raiseAndTry(Pager pager) throws InterruptedException {
    AlertId id = script.raise("a", QTC_HIGH);
    pager.run(0);
    return id;
  }
}
