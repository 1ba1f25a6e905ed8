package dev.isoline.producers.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.Alert;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Publisher;
import dev.isoline.runtime.stays.StayBook;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.AlertId;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertAnswersTest {
  private static final String FIRST = "icu-3:qtc_high:1000";
  private static final String GRAVER = "icu-3:qtc_critical:2000";

  private final Cluster cluster = Cluster.inMemory();
  private final MockProducer<String, byte[]> kafka =
      new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
  private final StayBook stays = new StayBook();
  private final AlertAnswers answers =
      new AlertAnswers(
          new Publisher(cluster, kafka),
          stays,
          () -> CompletableFuture.completedFuture(null),
          Duration.ofMinutes(1));

  /** The patient has moved since the alerts were raised. */
  @BeforeEach
  void raise() {
    List<AlertEvent> open =
        Stream.of(FIRST, GRAVER)
            .map(AlertId::parse)
            .map(
                id ->
                    Events.toAvro(
                        id.bed(),
                        new Alert(
                            id.kind(),
                            Alert.State.RAISED,
                            id.raisedMicros(),
                            id.raisedMicros(),
                            560,
                            500,
                            false,
                            null,
                            0),
                        0))
            .toList();
    stays.acceptStay(
        StayState.newBuilder(StayRecords.first("ccu-1")).setId("stay").setOpenAlerts(open).build());
  }

  @ParameterizedTest
  @CsvSource({
    "theirs, ^" + FIRST + "&ISOLINE, RESPONSE^ACCEPTED^IHE_PCD_ACM, " + FIRST,
    FIRST + "^ISOLINE, '', Accepted, " + FIRST,
    GRAVER + "#5b0c^ISOLINE, ^" + FIRST + "&ISOLINE, Accepted, " + GRAVER
  })
  void acknowledgesTheAlertThatWasShownInTheBedThatThePatientHasNow(
      String obr3, String obr29, String status, String alert) throws Exception {
    assertThat(send(obr3, obr29, status)).isEqualTo("AA");

    assertThat(kafka.history())
        .extracting(record -> record.topic() + " " + record.key())
        .containsExactly("ecg.audit ccu-1", "ecg.beds ccu-1");
    assertThat(cluster.decode(Topic.BEDS, kafka.history().get(1).value()))
        .extracting(
            BedCommand::getAction,
            BedCommand::getAlertId,
            BedCommand::getStayId,
            BedCommand::getActor)
        .containsExactly(BedAction.ACKNOWLEDGE, alert, "stay", "N17 via manager");
  }

  @ParameterizedTest
  @CsvSource({
    FIRST + ", Delivered, AA",
    FIRST + ", RESPONSE^REJECTED, AA",
    "icu-3:no_data:5, Accepted, AA",
    "theirs, Accepted, AE"
  })
  void changesNothingForAnotherStatusOrAlert(String obr3, String status, String code)
      throws Exception {
    assertThat(send(obr3, "", status)).isEqualTo(code);
    assertThat(kafka.history()).isEmpty();
  }

  @Test
  void asksForTheAnswerAgainWhenKafkaDoesNotTakeIt() throws Exception {
    kafka.sendException = new KafkaException("down");

    assertThat(send(FIRST, "", "Accepted")).isEqualTo("AR");
  }

  private String send(String obr3, String obr29, String status) throws Exception {
    String message =
        "MSH|^~\\&|AM||||20260301080000||ORA^R41^ORA_R41|7|P|2.6\rOBR|1||"
            + obr3
            + "|".repeat(26)
            + obr29
            + "\rPRT|1|AD|Delivered||N3\rPRT|2|AD|"
            + status
            + "||N17\r";
    return Hl7Message.parse(
            answers.answer(Hl7Message.parse(message.getBytes(UTF_8)), "manager").get(0))
        .get("MSA", 1);
  }
}
