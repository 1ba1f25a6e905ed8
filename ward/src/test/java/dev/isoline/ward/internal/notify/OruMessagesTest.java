package dev.isoline.ward.internal.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.model.Message;
import ca.uhn.hl7v2.model.v251.message.ORU_R01;
import ca.uhn.hl7v2.parser.CanonicalModelClassFactory;
import ca.uhn.hl7v2.parser.PipeParser;
import ca.uhn.hl7v2.util.Terser;
import dev.isoline.ecg.Alert;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.schemas.mapping.AlertId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** HAPI reads the messages with its default validation. */
class OruMessagesTest {
  private static final String ORDER = "/PATIENT_RESULT/ORDER_OBSERVATION/";

  private final Script script = new Script();
  private Pager pager;

  @Test
  void writesTheLifeOfAnAlertAsR40() throws Exception {
    pager = new Pager(script);
    script.admit("icu-3", "MRN4711", "Bed 3");
    AlertId id = script.raise("icu-3", Alert.Kind.QTC_HIGH);
    pager.run(0);
    script.acknowledge(id);
    pager.run(0);
    script.clear(id);
    pager.run(0);

    List<String> phases = new ArrayList<>();
    for (Notice notice : pager.received) {
      Terser read = parse(notice);
      assertThat(read.get("/MSH-9-2")).isEqualTo("R40");
      assertThat(read.get("/MSH-10")).isEqualTo(notice.id());
      assertThat(read.get("/.PID-3")).isEqualTo("MRN4711");
      assertThat(read.get(ORDER + "OBR-3")).isEqualTo(id.toString());
      assertThat(read.get(obx(0, "5-2"))).startsWith("Bed 3: QTc 523 ms, limit 500 ms");
      assertThat(read.get(obx(1, "5")) + read.get(obx(1, "7"))).isEqualTo("523<500");
      phases.add(read.get(obx(2, "5")) + " " + read.get(obx(3, "5")) + " " + read.get(obx(4, "5")));
    }
    assertThat(phases)
        .containsExactly(
            "start active enabled", "update active alert-acknowledged", "end inactive enabled");
  }

  @Test
  void writesAQtEpisodeAsOnePcd04Alert() throws Exception {
    pager = new Pager(script, "layout", "ihe", "facility", "GENERAL");
    script.admit("ICU-3-A", "MRN4711", "Bed 3");
    AlertId high = script.raise("ICU-3-A", Alert.Kind.QTC_HIGH);
    pager.run(15);
    AlertId critical = script.raise("ICU-3-A", Alert.Kind.QTC_CRITICAL);
    pager.run(15);
    script.clear(critical);
    pager.run(15);
    script.clear(high);
    pager.run(0);

    assertThat(each(obx(2, "5"))).containsExactly("start", "escalate", "deescalate", "end");
    assertThat(each(obx(5, "5"))).containsExactly("PM", "PH", "PM", "PM");
    assertThat(each(ORDER + "OBR-3")).startsWith("" + high).doesNotHaveDuplicates();
    assertThat(each(ORDER + "OBR-29-2-1")).containsExactly(null, "" + high, "" + high, "" + high);
    Terser read = parse(pager.received.get(1));
    List<String> fields = new ArrayList<>();
    for (String field :
        "MSH-15 MSH-16 MSH-21 .PID-3-4 .PV1-3-1 .PV1-3-2 .PV1-3-3 .PV1-3-4".split(" ", -1)) {
      fields.add(read.get("/" + field));
    }
    assertThat(fields)
        .containsExactly("AL", "NE", "IHE_PCD_ACM_001", "GENERAL", "ICU", "3", "A", "GENERAL");
  }

  @ParameterizedTest
  @CsvSource({"plain, escalate", "ihe, start"})
  void startsTheAlertAtASecondReceiverUnlessItHasThePlainLayout(String layout, String phase)
      throws Exception {
    pager = new Pager(script, "layout", layout, "facility", "GENERAL", "escalate.after", "1m");
    script.admit("a", "MRN4711", "");
    script.raise("a", Alert.Kind.QTC_HIGH);

    pager.run(60);

    assertThat(each(obx(2, "5"))).containsExactly(phase);
  }

  @Test
  void sendsASignedReadingAsFinalAndItsWithdrawalAsWrong() throws Exception {
    pager = new Pager(script, "signed", "true", "layout", "ihe", "facility", "GENERAL");
    script.admitByAdt("w12", "MRN4711", "EAST");
    script.sign("w12", "never-sent", 400);
    script.withdraw("w12", "never-sent");
    script.sign("w12", "r1", 512);
    pager.run(5);
    pager.restart();
    script.withdraw("w12", "r1");
    pager.run(5);

    assertThat(each(obx(4, "5"))).containsExactly("512", "512");
    assertThat(each(obx(4, "11"))).containsExactly("F", "W");
    assertThat(each(ORDER + "OBR-25")).containsExactly("F", "C");
    assertThat(each(ORDER + "OBR-3")).containsOnly("r1");
    assertThat(each(obx(4, "16"))).containsOnly("dr.ann");
    assertThat(each(ORDER + "OBR-22")).containsOnly("20260301080000.000+0000");
    assertThat(each("/.PID-3-4")).containsOnly("EAST");
    assertThat(each("/.PV1-3-1")).containsOnly("4-WEST");
    assertThat(each("/.PV1-19")).containsOnly("V7");
  }

  @Test
  void writesIntervalsAsR01AndSaysWhyAValueIsMissing() throws Exception {
    pager = new Pager(script, "intervals", "1m");
    script.admit("icu-3", "MRN4711", "Bed 3");
    script.measure("icu-3", 441.4);
    script.pass(Duration.ofMinutes(1));
    script.measure("icu-3", Double.NaN);
    pager.run(5);

    byte[] first = pager.hl7(pager.received.get(0));
    Message asDeclared = new PipeParser().parse(new String(first, UTF_8));
    assertThat(asDeclared).isInstanceOf(ORU_R01.class);
    var good = new Terser(asDeclared);
    List<String> results = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      results.add(good.get(obx(i, "3")) + " " + good.get(obx(i, "5")) + good.get(obx(i, "6")));
    }
    assertThat(results)
        .containsExactly(
            "8867-4 72/min", "8625-6 160ms", "8633-0 90ms", "8634-8 416ms", "76634-5 441ms");
    assertThat(good.get(ORDER + "OBR-7")).isEqualTo("20260301075945.000+0000");
    Terser noisy = parse(pager.received.get(1));
    assertThat(noisy.get(obx(4, "5"))).isNull();
    assertThat(noisy.get(obx(4, "11"))).isEqualTo("X");
    assertThat(noisy.get(ORDER + "NTE-3")).isEqualTo("QT not measured: noise");
  }

  @ParameterizedTest
  @ValueSource(strings = {"<script>x</script>", "|^~\\&", "=cmd()", "\\.br\\\\F\\", "Säule 床"})
  void keepsALabelAsText(String label) throws Exception {
    assertThat(parse(alertOn(label)).get("/.PV1-3-9")).isEqualTo(label);
  }

  @Test
  void letsNoLineBreakOrFrameByteStartASegment() throws Exception {
    String label = "a\rPID|1||other\n\u001c\u000b";
    Notice notice = alertOn(label);
    byte[] message = pager.hl7(notice);
    assertThat(new String(message, UTF_8).lines().filter(line -> line.startsWith("PID")))
        .hasSize(1);
    assertThat(message).doesNotContain(0x1c, 0x0b, '\n');
    assertThat(parse(notice).get("/.PID-3")).isEqualTo("MRN4711");
    assertThat(Hl7Message.parse(message).get("PV1", 3, 9)).isEqualTo(label);
  }

  private List<String> each(String path) throws Exception {
    List<String> values = new ArrayList<>();
    for (Notice notice : pager.received) {
      values.add(parse(notice).get(path));
    }
    return values;
  }

  private Notice alertOn(String label) throws Exception {
    pager = new Pager(script);
    script.admit("icu-3", "MRN4711", label);
    script.raise("icu-3", Alert.Kind.NO_DATA);
    pager.run(0);
    return pager.received.get(0);
  }

  /** R40 has the segments of R01. */
  private Terser parse(Notice notice) throws Exception {
    var hapi = new DefaultHapiContext(new CanonicalModelClassFactory(ORU_R01.class));
    String text = new String(pager.hl7(notice), UTF_8);
    return new Terser(hapi.getPipeParser().parse(text));
  }

  private static String obx(int index, String field) {
    return ORDER + "OBSERVATION(" + index + ")/OBX-" + field;
  }
}
