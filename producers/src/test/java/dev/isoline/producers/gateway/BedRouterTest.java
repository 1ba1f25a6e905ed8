package dev.isoline.producers.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.isoline.access.Refusal;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Window;
import dev.isoline.producers.gateway.SampleIntake.Receipt;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Room for beds at the door, and what a sender is told of its chunks. */
class BedRouterTest {

  /** The figure in docs/limits.md. */
  private static final int BEDS_OF_TWELVE_LEADS = 628;

  private final SignalDoor door = new SignalDoor(680);

  @Test
  void refusesTheNextBedByNameUntilAnotherHasGoneQuiet() {
    IntStream.range(0, BEDS_OF_TWELVE_LEADS).forEach(bed -> send("bed-" + bed, 0, 12));

    assertNoRoom("next", "no room for bed next: its 12 leads at 1000 Hz need 1107 KB");
    assertThat(door.written(Topic.SAMPLES, "next")).isEmpty();
    assertThat(door.written(Topic.REJECTED, "next"))
        .extracting(RejectedRecord::getCause)
        .containsExactly("too_many_beds");
    assertThat(send("bed-0", 0, 12).stored()).as("a bed keeps its room").isCompleted();

    var admit = BedCommand.newBuilder().setAction(BedAction.ADMIT).setId("1").setPatientId("p");
    door.stays.acceptCommand(
        new Received<>("admitted", admit.setActor("nurse").setAtMillis(1).build(), 0, 0, 1));
    assertThat(send("admitted", 0, 12).stored()).as("the reserve").isCompleted();

    door.now = door.now.plusSeconds(15);
    assertThat(send("next", 0, 12).stored()).isCompleted();
  }

  @Test
  void countsEveryLeadOfABedThatSendsThemOneByOne() {
    var small = new SignalDoor(1);
    for (int lead = 0; lead < 11; lead++) {
      small.router.requireRoom(chunk("a", lead, 1));
    }
    assertThatThrownBy(() -> small.router.requireRoom(chunk("a", 11, 1)))
        .hasMessageContaining("12 leads");
  }

  @Test
  void refusesABedThatTheTopologyHadNoRoomFor() {
    door.ledger.rejected("a", rejection("too_many_beds", "no room for bed a: the heap is small"));

    assertNoRoom("a", "the heap is small");
    door.now = door.now.plusSeconds(5);
    assertThat(send("a", 0, 1).stored()).isCompleted();
  }

  @Test
  void tellsASenderWhatBecameOfItsChunks() {
    assertThat(door.intake.confirm(send("a", 0, 1))).isEmpty();
    door.ledger.measured(
        "a", Events.toAvro("a", Window.builder(0, 15_000_000, Window.Status.NOISE).build()));
    door.ledger.rejected("a", rejection("too_late", "the signal has moved on"));

    assertThat(door.intake.confirm(send("a", 0, 1)))
        .contains("an earlier chunk was not measured: the signal has moved on");
    ChunkLedger.Report report = door.ledger.report("a").orElseThrow();
    assertThat(List.of(report.stored(), report.repeated())).containsExactly(1L, 1L);
    assertThat(report.measuredUntil()).isEqualTo("1970-01-01T00:00:15Z");
    assertThat(report.status()).isEqualTo("noise");
    assertThat(report.rejected()).isEqualTo(Map.of("too_late", 1L));
  }

  @Test
  void takesEachFlatChunkOfASecondWithRoundedStamps() {
    var flat = new Chunk(1_000_000, 250, List.of("II"), new double[] {1}, new int[1][64]);
    for (int i = 0; i < 4; i++) {
      door.intake.take(1, () -> new BedChunk("a", "", false, flat));
    }
    assertThat(door.written(Topic.SAMPLES, "a")).hasSize(4);
  }

  private void assertNoRoom(String bed, String reason) {
    assertThatThrownBy(() -> send(bed, 0, 12))
        .hasMessageContaining(reason)
        .isInstanceOfSatisfying(Refusal.class, full -> assertThat(full.status()).isEqualTo(507));
  }

  private Receipt send(String bed, int firstLead, int leads) {
    return door.intake.take(1, () -> chunk(bed, firstLead, leads));
  }

  private static BedChunk chunk(String bed, int firstLead, int leads) {
    List<String> names =
        IntStream.range(firstLead, firstLead + leads).mapToObj(n -> "L" + n).toList();
    return new BedChunk(bed, "", false, Chunk.ofMicrovolts(1, 1000, names, new double[leads][2]));
  }

  private static RejectedRecord rejection(String cause, String reason) {
    return RejectedRecord.newBuilder()
        .setPayload(ByteBuffer.allocate(0))
        .setTopic("ecg.samples")
        .setCause(cause)
        .setReason(reason)
        .build();
  }
}
