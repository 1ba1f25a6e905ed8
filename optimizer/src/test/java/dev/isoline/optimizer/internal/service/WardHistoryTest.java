package dev.isoline.optimizer.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Strips;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class WardHistoryTest {

  private static final Marks MARKS = new Marks(-200, -160, -110, -40, 50, 280, 380);

  private final WardHistory history = new WardHistory();

  private static Correction.Builder correction(String bed, Marks marks) {
    var beat =
        new AveragedBeat(List.of("II"), new Strip(new float[1][Strip.LENGTH], 900, 900, 1), marks);
    return Correction.newBuilder()
        .setBed(bed)
        .setActor("nurse")
        .setAtMillis(0)
        .setStrip(Strips.toAvro(beat))
        .setShownMarks(Strips.toAvro(marks));
  }

  private void correct(long millis, Correction.Builder correction) {
    history.acceptCorrection(new Received<>(correction.getBed(), correction.build(), 0, 0, millis));
  }

  private void command(long millis, String bed, BedCommand.Builder command) {
    history.book().acceptCommand(new Received<>(bed, command.build(), 0, 0, millis));
  }

  private static BedCommand.Builder admit(String patient) {
    return BedCommands.of(BedAction.ADMIT, "nurse").setPatientId(patient);
  }

  private static ParameterRecord.Builder bedSet(String author) {
    return ParameterRecord.newBuilder()
        .setScope("bed/a")
        .setVersion(4)
        .setValues(Map.of())
        .setAuthor(author);
  }

  private Map<String, Integer> correctionsByBed() {
    Map<String, Integer> counts = new TreeMap<>();
    history.stayIndex().beds().forEach((bed, stay) -> counts.put(bed, stay.corrections().size()));
    counts.values().removeIf(count -> count == 0);
    return counts;
  }

  @Test
  void correctionsMoveWithTheirPatientInWhateverOrderTheTopicsAreRead() {
    command(20, "a", BedCommands.of(BedAction.TRANSFER, "nurse").setToBed("b"));
    correct(10, correction("a", MARKS));

    assertThat(correctionsByBed()).isEqualTo(Map.of("b", 1));
  }

  @Test
  void aDischargedPatientTeachesNoBedButStillCountsForTuning() {
    correct(10, correction("a", MARKS));
    command(20, "a", BedCommands.of(BedAction.DISCHARGE, "nurse"));

    assertThat(correctionsByBed()).isEmpty();
    assertThat(history.stayIndex().stays().get(0).corrections()).hasSize(1);
  }

  @Test
  void theNextPatientInheritsNothingEvenFromALateCorrection() {
    command(1, "a", admit("p1"));
    correct(10, correction("a", MARKS));
    command(20, "a", admit("p2"));
    correct(30, correction("a", MARKS).setPatientId("p1"));

    assertThat(correctionsByBed()).isEmpty();
  }

  @Test
  void aCommandSentTwiceActsOnce() {
    BedCommand.Builder discharge = BedCommands.of(BedAction.DISCHARGE, "nurse");
    command(1, "a", discharge);
    correct(10, correction("a", MARKS));
    command(20, "a", discharge);

    assertThat(correctionsByBed()).isEqualTo(Map.of("a", 1));
  }

  @Test
  void aPersonsRollbackOverrulesEarlierCorrectionsButTheOptimizersOwnSetDoesNot() {
    correct(10, correction("a", MARKS));
    history.acceptSet(bedSet(OptimizerTopics.ACTOR).build(), 15);
    assertThat(history.unappliedCorrections()).containsOnlyKeys("a");

    history.acceptSet(bedSet("nurse").setVersion(5).setRemoved(true).build(), 20);

    assertThat(history.unappliedCorrections()).isEmpty();
  }

  @Test
  void onlyTheNewestCorrectionThatCameWithNoCommandIsHandedOnAndOnlyOnce() {
    command(1, "a", admit("p1").setId("stay-1"));
    correct(10, correction("a", MARKS));
    correct(11, correction("a", MARKS).setActor("newest"));
    correct(12, correction("b", MARKS));
    correct(13, correction("b", MARKS).setId("sent-by-the-ward"));
    correct(14, correction("c", MARKS).setPatientId("somebody else"));

    Map<String, BedCommand> commands = history.unappliedCorrections();
    assertThat(commands).containsOnlyKeys("a");
    assertThat(commands.get("a").getActor()).isEqualTo("newest");
    assertThat(commands.get("a").getStayId()).isEqualTo("stay-1");

    history.acceptCommand(new Received<>("a", commands.get("a"), 0, 0, 20));
    assertThat(history.unappliedCorrections()).isEmpty();
  }

  @Test
  void anUndoneCorrectionTeachesNothing() {
    correct(10, correction("a", MARKS).setId("c1"));
    var undo = BedCommands.of(BedAction.UNDO_CORRECTION, "nurse").setCorrectionId("c1");
    history.acceptCommand(new Received<>("a", undo.build(), 0, 0, 20));

    assertThat(correctionsByBed()).isEmpty();
  }

  @Test
  void aTombstoneTakesAChosenSetAway() {
    history.acceptSet(bedSet("nurse").build(), 10);
    assertThat(history.stayIndex().in("a", 0).chosenSet()).isPresent();

    history.acceptTombstone("bed/a");

    assertThat(history.stayIndex().in("a", 0).chosenSet()).isEmpty();
  }

  @Test
  void aBeatCorrectedAgainCountsOnceAndOnlyTheNewestBeatsCount() {
    correct(10, correction("a", MARKS).setSignalMicros(7));
    correct(11, correction("a", MARKS).setSignalMicros(7));
    for (int i = 0; i < 20; i++) {
      correct(20 + i, correction("b", MARKS));
    }

    assertThat(correctionsByBed()).isEqualTo(Map.of("a", 1, "b", CorrectedStay.MAX_CORRECTIONS));
  }

  @Test
  void skipsCorrectionsThatMakeNoSense() {
    correct(10, correction("a", Marks.NONE));
    correct(11, correction("a", new Marks(-200, -160, -110, -40, 50, 280, 100)));
    correct(12, correction("a", new Marks(-200, -160, -110, -40, 50, 280, 1e9)));
    correct(13, correction(" ", MARKS));

    assertThat(correctionsByBed()).isEmpty();
  }
}
