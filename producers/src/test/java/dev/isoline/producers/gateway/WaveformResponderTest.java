package dev.isoline.producers.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.isoline.access.Refusal;
import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.wcm.WaveformMessages;
import dev.isoline.records.Recording;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.DeviceAssignment;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.Topic;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WaveformResponderTest {

  private final SignalDoor door = new SignalDoor(680);

  @Test
  void storesTheEcgUnderTheBedThatAdtWouldNameAndNothingOfThePatient() {
    assertThat(answer(Map.of())).isEqualTo("CA ");
    assertThat(answer(Map.of())).as("sent again").isEqualTo("CA ");

    List<SampleChunk> stored = door.written(Topic.SAMPLES, "ICU-3-A");
    assertThat(stored).hasSize(1);
    assertThat(stored.get(0).getDevice()).isEqualTo("pack-7");
    Chunk chunk = Chunks.fromAvro(stored.get(0));
    assertThat(Requests.microvolts(chunk, 0)).containsExactly(-10, Double.NaN, Double.NaN, 488, 15);
    assertThat(Requests.microvolts(chunk, 1)).containsExactly(4, 5, 8, 10, 12);
    assertThat(new String(door.kafka.history().get(0).value(), UTF_8)).doesNotContain("MRN", "Roe");
  }

  @Test
  void givesTheQtAndTheAlertsOfTheFile() {
    assumeTrue(ReferenceData.find("qtdb").isPresent(), "needs the recordings of qtdb");
    Recording file = Recording.open(ReferenceData.find("qtdb").orElseThrow().resolve("sel33"));
    for (Chunk block : file) {
      for (int from = 0; from < block.length(); from += 250) {
        Chunk second = block.slice(from, Math.min(block.length(), from + 250));
        door.answer(WaveformMessages.of("ICU-3", "d", second, "1", Instant.EPOCH), Map.of());
      }
    }
    var stored = door.written(Topic.SAMPLES, "ICU-3").stream().map(Chunks::fromAvro).toList();

    assertThat(outcome(stored)).contains("QTC_HIGH RAISED").isEqualTo(outcome(file));
  }

  @Test
  void putsAFaultOnTheRejectedTopicForASenderThatTakesNoAnswers() {
    byte[] message = Requests.sample("waves.hl7", "|AL|NE", "|NE|NE", "^400^", "^x^");

    assertThat(door.answer(message, Map.of())).isEmpty();
    assertThat(door.written(Topic.REJECTED, "ICU-3-A"))
        .singleElement()
        .satisfies(record -> assertThat(record.getReason()).contains("lead II has a sample"));
  }

  @Test
  void passesOverOtherUnitsAndNumericsButNotEcgWithNoBed() {
    assertThat(answer(Map.of("gateway.mllp.units", "CCU")))
        .isEqualTo("CA this unit is not monitored");
    assertThat(answer(Map.of(), "|NA|", "|NM|")).startsWith("CA the message holds no");
    assertThat(answer(Map.of(), "69121^MDC_OBS_WAVE_CTS", "182777000^monitoring"))
        .startsWith("CR the ECG is not under an OBR whose OBR-4 is 69121");
    assertThat(answer(Map.of(), "ICU^3^A", "")).startsWith("CR PV1-3 names no room or bed");
    assertThat(door.written(Topic.SAMPLES, "ICU-3-A")).isEmpty();
  }

  @Test
  void takesNoSignalAfterAStartUntilItKnowsWhereEachDeviceIs() {
    door.booksRead = false;
    assertThat(answer(Map.of())).startsWith("CE the gateway is still reading");
    var chunk = Chunk.ofMicrovolts(0, 250, List.of("II"), new double[][] {{1, 2}});
    assertThatThrownBy(
            () -> door.intake.take(1, () -> new BedChunk("ICU-3-A", "pack-7", false, chunk)))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.status()).isEqualTo(503));

    door.devices.assign("pack-7", new DeviceAssignment("bed-2", null, "nurse", 0L));
    door.booksRead = true;

    assertThat(answer(Map.of())).isEqualTo("CA ");
    assertThat(door.written(Topic.SAMPLES, "ICU-3-A")).isEmpty();
    assertThat(door.written(Topic.SAMPLES, "bed-2")).hasSize(1);
  }

  @Test
  void movesTheSignalOfAnAssignedDeviceWithThePatient() {
    command("bed-1", 0, BedCommand.newBuilder().setAction(BedAction.ADMIT).setPatientId("p"));
    door.devices.assign(
        "pack-7", new DeviceAssignment(null, door.stays.in("bed-1").getId(), "nurse", 0L));
    answer(Map.of(), "ICU^3^A", "");
    command("bed-1", 1, BedCommand.newBuilder().setAction(BedAction.TRANSFER).setToBed("bed-2"));
    answer(Map.of());
    command("bed-2", 2, BedCommand.newBuilder().setAction(BedAction.DISCHARGE));
    answer(Map.of());

    assertThat(door.written(Topic.SAMPLES, "bed-1"))
        .extracting(SampleChunk::getAssigned)
        .containsExactly(true);
    assertThat(door.written(Topic.SAMPLES, "bed-2"))
        .extracting(SampleChunk::getAssigned)
        .containsExactly(true);
    assertThat(door.written(Topic.SAMPLES, "ICU-3-A"))
        .extracting(SampleChunk::getAssigned)
        .containsExactly(false);
  }

  private void command(String bed, int number, BedCommand.Builder command) {
    command.setId("command-" + number).setActor("nurse").setAtMillis(1000L + number);
    door.stays.acceptCommand(new Received<>(bed, command.build(), 0, number, 1000 + number));
  }

  private String answer(Map<String, String> settings, String... changes) {
    Hl7Message answer = door.answer(Requests.sample("waves.hl7", changes), settings).get(0);
    return answer.get("MSA", 1) + " " + answer.get("MSA", 3);
  }

  private static List<String> outcome(Iterable<Chunk> signal) {
    List<Event> events = Monitor.measure(ParameterSet.defaults(), signal);
    return events.stream()
        .map(
            event ->
                event instanceof Window window
                    ? window.startMicros() + " " + window.qtMillis()
                    : event instanceof Alert alert ? alert.kind() + " " + alert.state() : "beat")
        .toList();
  }
}
