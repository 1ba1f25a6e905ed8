package dev.isoline.topology.internal.flow;

import dev.isoline.runtime.stays.StayDecider;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.topology.internal.state.Occupant;
import dev.isoline.topology.internal.state.Reception;
import java.util.List;

/**
 * Publishes the stays of a partition that release 0.1.0 has run. That release kept no record of
 * them. A stay whose stored record is damaged is made again in the same way.
 */
final class StayMigration {

  private StayMigration() {}

  /**
   * Joins what the commands say with what the beds' stages hold.
   *
   * @param decided the partition's stays according to the commands that have been carried out
   */
  static void run(
      List<StayState> decided,
      PartitionStays stays,
      BedRoster roster,
      BedRunner runner,
      OutputForwarder outbox) {
    for (StayState stay : decided) {
      outbox.handling(stay.getBed());
      stays.publish(
          StayState.newBuilder(stay)
              .setCommandIds(StayDecider.withoutHandovers(stay.getCommandIds()))
              .build());
      if (stay.getAdmitted() && stay.getEndedMillis() == null) {
        roster.findOrAdd(stay.getBed());
      }
    }
    for (RunningBed bed : List.copyOf(roster.all())) {
      outbox.handling(bed.id);
      if (stays.present(bed.id).getCommandOffset() < 0) {
        stays.publish(fromRecord(bed, outbox.nowMillis()));
      }
      bed.stay = stays.present(bed.id);
      bed.stay = stays.noteAlerts(bed.id, runner.openAlerts(bed));
      if (bed.stay.getAdmitted() && bed.reception == Reception.IDLE && !runner.hasHadSignal(bed)) {
        runner.expectSignal(bed);
      } else {
        runner.setLimits(bed);
      }
    }
  }

  /** For a bed of which {@code ecg.beds} says nothing. */
  private static StayState fromRecord(RunningBed bed, long nowMillis) {
    StayState.Builder stay =
        StayState.newBuilder(StayRecords.first(bed.id)).setLimits(Events.toAvro(bed.limits));
    Occupant occupant = bed.storedOccupant;
    if (occupant.id() != null) {
      stay.setId(occupant.id())
          .setNamedInResults(true)
          .setStartedMillis(nowMillis)
          .setSinceMillis(nowMillis);
    }
    return stay.setAdmitted(!occupant.equals(Occupant.NOBODY))
        .setPatientId(occupant.patientId())
        .build();
  }
}
