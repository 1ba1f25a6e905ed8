package dev.isoline.topology;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.records.Simulator;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.mapping.BedCommands;
import dev.isoline.schemas.mapping.Events;
import java.util.List;
import java.util.stream.Stream;

/** Signals and commands that the tests share. */
final class Patients {

  /** A QTc limit that every simulated patient is over within a minute. */
  static final Limits STRICT = new Limits(QtcFormula.FRIDERICIA, 320, 60, 300, 30, 600, 4, 15);

  private Patients() {}

  /** Few, long chunks, since the test driver commits after each. */
  static List<Chunk> inFives(Simulator patient, int seconds) {
    return Stream.generate(() -> patient.next(5 * 250)).limit(seconds / 5).toList();
  }

  static BedCommand.Builder command(BedAction action) {
    return BedCommands.of(action, "nurse");
  }

  static BedCommand.Builder admit(String patientId) {
    return command(BedAction.ADMIT).setId("stay-of-" + patientId).setPatientId(patientId);
  }

  static BedCommand.Builder strictLimits() {
    return command(BedAction.SET_LIMITS).setLimits(Events.toAvro(STRICT));
  }
}
