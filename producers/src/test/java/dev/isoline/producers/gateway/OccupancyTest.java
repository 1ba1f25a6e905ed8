package dev.isoline.producers.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.runtime.kafka.Received;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.mapping.BedCommands;
import org.junit.jupiter.api.Test;

class OccupancyTest {

  @Test
  void isRightWhenTheNewBedsPartitionIsReadFirst() {
    var occupancy = new Occupancy();
    occupancy.apply(at(3, "b", command(BedAction.DISCHARGE)));
    occupancy.apply(at(1, "a", command(BedAction.ADMIT).setPatientId("P1")));
    occupancy.apply(at(2, "a", command(BedAction.TRANSFER).setToBed("b")));
    assertThat(occupancy.bedOf("P1")).isEmpty();
  }

  @Test
  void followsATransferThatNamesNoPatient() {
    var occupancy = new Occupancy();
    occupancy.apply(at(1, "a", command(BedAction.ADMIT).setPatientId("P1")));
    occupancy.apply(at(2, "a", command(BedAction.TRANSFER).setToBed("b")));
    assertThat(occupancy.bedOf("P1")).contains("b");
    assertThat(occupancy.patientIn("a")).isEmpty();
  }

  private static BedCommand.Builder command(BedAction action) {
    return BedCommands.of(action, "nurse");
  }

  private static Received<BedCommand> at(long millis, String bed, BedCommand.Builder command) {
    return new Received<>(bed, command.build(), 0, 0, millis);
  }
}
