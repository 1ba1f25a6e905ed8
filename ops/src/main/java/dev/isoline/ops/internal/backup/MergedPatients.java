package dev.isoline.ops.internal.backup;

import dev.isoline.access.Digests;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.kafka.Follower;
import dev.isoline.runtime.kafka.Start;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.PatientMovement;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.topic.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds all of a patient's stays. One that ended before a merge keeps the former identifier. */
public final class MergedPatients {

  private record Identity(String digest, @Nullable String authority) {
    boolean agreesWith(Identity other) {
      return digest.equals(other.digest) && StayRecords.agree(authority, other.authority);
    }
  }

  private final List<List<Identity>> merges = new ArrayList<>();

  /** Knows the merges that {@code ecg.movements} still holds. */
  public static MergedPatients in(Cluster cluster) {
    var patients = new MergedPatients();
    new Follower(cluster, "erase")
        .follow(Topic.MOVEMENTS, Start.BEGINNING, read -> patients.accept(read.value()))
        .readToEnd();
    return patients;
  }

  /** An identifier as {@code ecg.movements} has it. */
  static String digest(String identifier) {
    return Digests.sha256(identifier).substring(0, 32);
  }

  /**
   * These stays, and the earlier ones that they are linked to. A link outlasts the merge's record.
   */
  static List<StayState> withEarlier(Collection<StayState> all, Predicate<StayState> chosen) {
    Map<String, StayState> byId = new HashMap<>();
    all.forEach(stay -> byId.put(stay.getId(), stay));
    Set<StayState> found = new LinkedHashSet<>();
    for (StayState stay : all) {
      StayState next = chosen.test(stay) ? stay : null;
      while (next != null && found.add(next)) {
        next = byId.get(next.getEarlierStayId());
      }
    }
    return List.copyOf(found);
  }

  void accept(PatientMovement movement) {
    if (movement.getFormerPatient() != null) {
      merges.add(
          List.of(
              new Identity(movement.getPatient(), movement.getAuthority()),
              new Identity(movement.getFormerPatient(), movement.getFormerAuthority())));
    }
  }

  /** The stays under this identifier, or under one that merges have joined with it. */
  public Predicate<StayState> staysOf(String id, @Nullable String authority) {
    List<Identity> same = new ArrayList<>(List.of(new Identity(digest(id), authority)));
    for (int i = 0; i < same.size(); i++) {
      for (List<Identity> merge : merges) {
        if (merge.stream().anyMatch(same.get(i)::agreesWith)) {
          merge.stream().filter(each -> !same.contains(each)).forEach(same::add);
        }
      }
    }
    return stay ->
        stay.getPatientId() != null
            && same.stream()
                .anyMatch(
                    new Identity(digest(stay.getPatientId()), stay.getAuthority())::agreesWith);
  }
}
