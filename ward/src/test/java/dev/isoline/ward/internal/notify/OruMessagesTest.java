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
import org.junit.jupiter.params.provider.ValueSource;

/** HAPI reads the messages with its default validation. */
class OruMessagesTest {
  private static final String ORDER = "/PATIENT_RESULT/ORDER_OBSERVATION/";

  private final Script script = new Script();
  private final OruMessages messages = new OruMessages("PAGING", "GENERAL");

  @Test
  void writesTheLifeOfAnAlertAsR40() throws Exception {
    var pager = new Pager(script);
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
  void writesIntervalsAsR01AndSaysWhyAValueIsMissing() throws Exception {
    var record = new Pager(script, "intervals", "1m");
    script.admit("icu-3", "MRN4711", "Bed 3");
    script.measure("icu-3", 441.4);
    script.pass(Duration.ofMinutes(1));
    script.measure("icu-3", Double.NaN);
    record.run(5);

    byte[] first = messages.of(record.received.get(0), script.instant());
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
    Terser noisy = parse(record.received.get(1));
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
    byte[] message = messages.of(notice, script.instant());
    assertThat(new String(message, UTF_8).lines().filter(line -> line.startsWith("PID")))
        .hasSize(1);
    assertThat(message).doesNotContain(0x1c, 0x0b, '\n');
    assertThat(parse(notice).get("/.PID-3")).isEqualTo("MRN4711");
    assertThat(Hl7Message.parse(message).get("PV1", 3, 9)).isEqualTo(label);
  }

  private Notice alertOn(String label) throws Exception {
    var pager = new Pager(script);
    script.admit("icu-3", "MRN4711", label);
    script.raise("icu-3", Alert.Kind.NO_DATA);
    pager.run(0);
    return pager.received.get(0);
  }

  /** R40 has the segments of R01. */
  private Terser parse(Notice notice) throws Exception {
    var hapi = new DefaultHapiContext(new CanonicalModelClassFactory(ORU_R01.class));
    String text = new String(messages.of(notice, script.instant()), UTF_8);
    return new Terser(hapi.getPipeParser().parse(text));
  }

  private static String obx(int index, String field) {
    return ORDER + "OBSERVATION(" + index + ")/OBX-" + field;
  }
}
