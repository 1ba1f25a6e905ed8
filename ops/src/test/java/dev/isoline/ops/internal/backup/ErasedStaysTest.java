package dev.isoline.ops.internal.backup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.DeviceAssignment;
import dev.isoline.schemas.avro.PatientMovement;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.topic.Topic;
import java.util.List;
import org.junit.jupiter.api.Test;

class ErasedStaysTest {
  private final StayState ann = stay("s1", "MRN-1", "NORTH").build();
  private final StayState bob = stay("s2", "MRN-2", "NORTH").build();

  @Test
  void doesNotGiveTheirDeviceBackToThePatientWhoHadItBefore() {
    var filter = new ErasedStays(List.of(ann, bob), List.of(ann));

    assertThat(filter.apply(assigned(bob))).contains(assigned(bob));
    assertThat(filter.apply(assigned(ann)))
        .contains(new KeptRecord(Topic.DEVICES, "pack-7", 1, null));
  }

  @Test
  void findsTheStaysUnderEveryIdentifierThatMergesHaveJoined() {
    var merged = new MergedPatients();
    merged.accept(merge("MRN-1", "MRN-8"));
    merged.accept(merge("MRN-8", "MRN-9"));
    StayState namesake = stay("s3", "MRN-1", "SOUTH").build();
    StayState latest = stay("s4", "MRN-9", "NORTH").build();

    assertThat(List.of(ann, bob, namesake, latest))
        .filteredOn(merged.staysOf("MRN-9", null))
        .containsExactly(ann, latest);
  }

  @Test
  void followsTheLinkToAnEarlierStayWhenTheMergeIsForgotten() {
    StayState latest = stay("s4", "MRN-9", "NORTH").setEarlierStayId("s1").build();

    assertThat(MergedPatients.withEarlier(List.of(ann, bob, latest), latest::equals))
        .containsExactly(latest, ann);
  }

  private static PatientMovement merge(String former, String surviving) {
    var merge = new PatientMovement();
    merge.setPatient(MergedPatients.digest(surviving));
    merge.setAuthority("NORTH");
    merge.setFormerPatient(MergedPatients.digest(former));
    merge.setFormerAuthority("NORTH");
    return merge;
  }

  private static KeptRecord assigned(StayState stay) {
    return new KeptRecord(
        Topic.DEVICES, "pack-7", 1, new DeviceAssignment(null, stay.getId(), "nurse", 1L));
  }

  private static StayState.Builder stay(String id, String patient, String authority) {
    return StayState.newBuilder(StayRecords.first("bed of " + id))
        .setId(id)
        .setPatientId(patient)
        .setAuthority(authority);
  }
}
