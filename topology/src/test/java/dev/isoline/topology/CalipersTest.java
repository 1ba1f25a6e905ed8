package dev.isoline.topology;

import static dev.isoline.topology.Patients.admit;
import static dev.isoline.topology.Patients.command;
import static dev.isoline.topology.Patients.inFives;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.isoline.records.Simulator;
import dev.isoline.schemas.avro.BeatStrip;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.mapping.Corrections;
import dev.isoline.schemas.topic.Topic;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every patient here has the same ECG, so only the stay can keep their corrections apart. */
class CalipersTest {

  private final Simulator patient = new Simulator(1).heartRateBpm(60);
  private Driver driver;
  private double engineQt;
  private BedCommand.Builder correction;

  @BeforeEach
  void admitAndCorrect(@TempDir Path folder) {
    driver = new Driver(folder);
    driver.command("a", admit("ann"));
    IntervalEvent shown = play("a");
    engineQt = shown.getQtMillis();
    BeatStrip marked = BeatStrip.newBuilder(shown.getAveraged()).build();
    marked.getMarks().setTOffMillis(marked.getMarks().getTOffMillis() - 50);
    correction =
        Corrections.command(
                Correction.newBuilder()
                    .setId("c1")
                    .setBed("a")
                    .setActor("dr-a")
                    .setAtMillis(7)
                    .setStrip(marked)
                    .setShownMarks(shown.getAveraged().getMarks())
                    .build())
            .setStayId("stay-of-ann");
    driver.command("a", correction);
  }

  @AfterEach
  void close() {
    driver.close();
  }

  @Test
  void aCorrectionAndAFixedLeadSurviveACrashAndMoveWithThePatient() {
    driver.command("a", command(BedAction.SET_QT_LEAD).setStayId("stay-of-ann").setQtLead("V5"));
    driver.crash();
    driver.command("a", command(BedAction.TRANSFER).setToBed("b"));
    List<BedCommand> handedOver = driver.values(Topic.BEDS);
    driver.send(Topic.BEDS, "b", handedOver.get(handedOver.size() - 1));

    IntervalEvent moved = play("b");
    assertThat(moved.getQtMillis()).isCloseTo(engineQt - 50, within(10.0));
    assertThat(moved.getLeads()).containsExactly("V5");
    assertThat(moved.getCorrection().getActor()).isEqualTo("dr-a");
    assertThat(moved.getCorrection().getQtChangeMillis()).isCloseTo(-50, within(0.01));

    driver.command(
        "b", command(BedAction.UNDO_CORRECTION).setStayId("stay-of-ann").setCorrectionId("c1"));
    assertThat(play("b").getQtMillis()).isCloseTo(engineQt, within(15.0));
  }

  @Test
  void theNextPatientGetsNoCorrectionNotEvenALateOne() {
    driver.command("a", command(BedAction.DISCHARGE));
    driver.command("a", admit("bob"));
    driver.command("a", correction.setId("late"));

    IntervalEvent next = play("a");
    assertThat(next.getQtMillis()).isCloseTo(engineQt, within(10.0));
    assertThat(next.getCorrection()).isNull();
    assertThat(driver.values(Topic.REJECTED))
        .singleElement()
        .satisfies(said -> assertThat(said.getReason()).contains("stay-of-ann is not in bed a"));
  }

  private IntervalEvent play(String bed) {
    driver.play(bed, inFives(patient, 25));
    List<IntervalEvent> windows = driver.values(Topic.INTERVALS, bed);
    return windows.get(windows.size() - 1);
  }
}
