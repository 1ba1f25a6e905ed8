package dev.isoline.producers.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.hl7v2.model.v251.message.ACK;
import ca.uhn.hl7v2.parser.PipeParser;
import dev.isoline.hospital.hl7.Hl7Message;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdtResponderTest {
  private final AdtFeed feed = new AdtFeed();
  private AdtResponder gateway = feed.gateway();
  private int controlId;

  @Test
  void admitsTransfersAndDischarges() throws Exception {
    assertThat(send(adt("A01", "P1", "ICU^1^A", ""))).isEqualTo("AA");
    assertThat(send(adt("A02", "P1", "ICU^2^A", "ICU^1^A"))).isEqualTo("AA");
    assertThat(send(adt("A03", "P1", "ICU^2^A", ""))).isEqualTo("AA");
    assertThat(commands())
        .containsExactly("ADMIT P1 ICU-1-A", "TRANSFER P1 ICU-1-A ICU-2-A", "DISCHARGE P1 ICU-2-A");
  }

  @Test
  void writesAnAcknowledgementThatHapiReads() throws Exception {
    byte[] answer = gateway.answer(Requests.sample("admit.hl7"), "mllp").get(0);
    ACK ack = (ACK) new PipeParser().parse(new String(answer, UTF_8));
    assertThat(ack.getMSA().getAcknowledgmentCode().getValue()).isEqualTo("AA");
    assertThat(ack.getMSA().getMessageControlID().getValue()).isEqualTo("MSG1");
    assertThat(ack.getMSH().getReceivingApplication().encode()).isEqualTo("HIS");
  }

  @Test
  void letsNoNameOrBirthDateReachATopic() throws Exception {
    send(adt("A01", "P1", "ICU^1^A", ""));
    assertThat(feed.kafka.history())
        .hasSize(3)
        .allSatisfy(
            record ->
                assertThat(new String(record.value(), ISO_8859_1))
                    .doesNotContain("Roe", "Jane", "19610203", "123-45"));
  }

  @Test
  void actsOnceOnAMessageSentAgainEvenAfterARestartAndADischarge() throws Exception {
    byte[] admit = adt("A01", "P1", "ICU^1^A", "");
    send(admit);
    send(adt("A03", "P1", "ICU^1^A", ""));
    gateway = feed.gateway();
    assertThat(send(admit)).isEqualTo("AA");
    assertThat(commands()).hasSize(2);
  }

  @Test
  void doesNotTakeAReusedControlIdForARetry() throws Exception {
    send(adt("A01", "P1", "ICU^1^A", ""));
    controlId = 0;
    send(adt("A01", "P2", "ICU^1^B", ""));
    assertThat(commands()).hasSize(2);
  }

  @Test
  void leavesTheNextPatientAloneWhenADischargeOrTransferComesLate() throws Exception {
    send(adt("A01", "P1", "ICU^1^A", ""));
    send(adt("A01", "P2", "ICU^1^A", ""));
    send(adt("A03", "P1", "ICU^1^A", ""));
    send(adt("A02", "P1", "ICU^2^A", "ICU^1^A"));
    assertThat(commands())
        .containsExactly(
            "ADMIT P1 ICU-1-A", "ADMIT P2 ICU-1-A", "DISCHARGE P1 ICU-1-A", "ADMIT P1 ICU-2-A");
  }

  @Test
  void takesTheBaselineAlongForAPatientNeverAdmitted() throws Exception {
    send(adt("A02", "P1", "ICU^2^A", "ICU^1^A"));
    assertThat(commands()).containsExactly("TRANSFER P1 ICU-1-A ICU-2-A");
    assertThat(feed.beds()).isEqualTo(Map.of("ICU-2-A", "P1"));
  }

  @Test
  void seesOnlyTheMonitoredUnitsOfAHospitalWideFeed() throws Exception {
    gateway = feed.gateway(Map.of("gateway.mllp.units", "ICU"));
    send(adt("A01", "P1", "SURG^7^A", ""));
    send(adt("A02", "P1", "ICU^1^A", "SURG^7^A"));
    send(adt("A08", "P1", "ICU^9^Z", ""));
    send(adt("A04", "P1", "XRAY", ""));
    send(adt("A02", "P1", "SURG^7^A", "ICU^1^A"));
    assertThat(commands()).containsExactly("ADMIT P1 ICU-1-A", "DISCHARGE P1 ICU-1-A");
  }

  @Test
  void asksForAResendWhenKafkaFailsAndTakesIt() throws Exception {
    byte[] admit = adt("A01", "P1", "ICU^1^A", "");
    feed.kafka.sendException = new KafkaException("down");
    assertThat(send(admit)).isEqualTo("AR");
    feed.kafka.sendException = null;
    assertThat(send(admit)).isEqualTo("AA");
    assertThat(commands()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"20260301", "1 March"})
  void goesByTheMessagesTimeWhenTheEventsIsOnlyADayOrUnreadable(String time) throws Exception {
    send(adt("A01", "P1", "ICU^1^A", ""));
    String discharge = new String(adt("A03", "P1", "ICU^1^A", ""), UTF_8);

    assertThat(send(discharge.replace("EVN||20260301080000", "EVN||" + time).getBytes(UTF_8)))
        .isEqualTo("AA");
    assertThat(feed.beds()).isEmpty();
  }

  @Test
  void readsLatin1EscapesAndOtherDelimiters() throws Exception {
    String text = new String(adt("A01", "P\\T\\1", "S\u00fcd^1^\\X41\\", ""), UTF_8);
    send(text.replace('|', '#').replace("\n", "\r").getBytes(ISO_8859_1));
    assertThat(commands()).containsExactly("ADMIT P&1 S\u00fcd-1-A");
  }

  @ParameterizedTest
  @CsvSource({
    "AL, '', CA, CR",
    "NE, '', '', ''",
    "SU, '', CA, ''",
    "ER, '', '', CR",
    "AL, AL, CA AA, CR",
    "AL, NE, CA, CR",
    "NE, AL, AA, AE",
    "NE, ER, '', AE",
    "ER, SU, AA, CR",
    "SU, ER, CA, AE",
    "'', AL, AA, AE"
  })
  void sendsTheAcknowledgementsThatAreAskedFor(
      String commit, String application, String forGood, String forBad) throws Exception {
    String mode = "2.5.1|||" + commit + "|" + application;
    assertThat(codes(Requests.sample("admit.hl7", "2.5.1", mode))).isEqualTo(forGood);
    assertThat(codes(Requests.sample("admit.hl7", "2.5.1", mode, "PID|", "ZID|")))
        .isEqualTo(forBad);
    assertThat(commands()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"T, P, AR, 0", "D, P, AR, 0", "P, T, AR, 0", "T, T, AA, 1", "'', P, AA, 1"})
  void actsOnlyOnMessagesForItsKindOfSystem(String sent, String system, String code, int commands)
      throws Exception {
    gateway = feed.gateway(Map.of("gateway.mllp.processing.id", system));
    assertThat(send(Requests.sample("admit.hl7", "|P|", "|" + sent + "|"))).isEqualTo(code);
    assertThat(commands()).hasSize(commands);
  }

  @ParameterizedTest
  @CsvSource({
    "MSH|, Roe|, does not start with an MSH",
    "^~\\&, ^^\\&, five different delimiters",
    "ADT^A01, ORU^R01, only ADT",
    "ADT^A01, ADT^A17, swap",
    "MSG1, '', MSH-10",
    "EVN||2026, EVN||2062, over a day",
    "ADT^A01, ADT^A40, MRG-1",
    "PID|, ZID|, PID-3",
    "ICU^1^A, '', PV1-3"
  })
  void namesWhatIsWrongAndQuotesNothing(String good, String bad, String cause) throws Exception {
    var ack =
        Hl7Message.parse(gateway.answer(Requests.sample("admit.hl7", good, bad), "mllp").get(0));
    assertThat(ack.get("MSA", 1)).isEqualTo("AE");
    assertThat(ack.get("MSA", 3)).contains(cause).doesNotContain("Roe");
    assertThat(feed.kafka.history()).isEmpty();
  }

  private byte[] adt(String event, String patient, String location, String prior) {
    String id = "MSG" + ++controlId;
    String place = location + "|||" + prior;
    return Requests.sample(
        "admit.hl7", "A01^", event + "^", "MSG1", id, "MRN4711", patient, "ICU^1^A", place);
  }

  private String send(byte[] message) throws InterruptedException {
    return Hl7Message.parse(gateway.answer(message, "mllp").get(0)).get("MSA", 1);
  }

  private String codes(byte[] message) throws InterruptedException {
    return String.join(
        " ",
        gateway.answer(message, "mllp").stream()
            .map(answer -> Hl7Message.parse(answer).get("MSA", 1))
            .toList());
  }

  private List<String> commands() {
    return feed.commands().stream()
        .map(
            sent ->
                String.join(
                        " ",
                        sent.value().getAction().name(),
                        sent.value().getPatientId(),
                        sent.key(),
                        Objects.toString(sent.value().getToBed(), ""))
                    .strip())
        .toList();
  }
}
