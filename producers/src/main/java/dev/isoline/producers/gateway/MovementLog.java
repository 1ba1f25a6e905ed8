package dev.isoline.producers.gateway;

import static dev.isoline.runtime.stays.StayRecords.agree;

import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.MovementKind;
import dev.isoline.schemas.avro.PatientMovement;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The movements of {@code ecg.movements}, by patient and by bed, in the order in which they took
 * place.
 */
final class MovementLog {

  /** A patient's identifier, as a digest. */
  record Identity(String patient, @Nullable String authority) {
    static Identity of(PatientMovement movement) {
      return new Identity(movement.getPatient(), movement.getAuthority());
    }

    boolean isAmong(Set<Identity> identities) {
      return identities.stream()
          .anyMatch(other -> patient.equals(other.patient) && agree(authority, other.authority));
    }
  }

  static final int MAX_MOVEMENTS = 200_000;

  private static final Pattern COUNTED = Pattern.compile("(\\D*)(\\d+)");
  private static final Comparator<PatientMovement> TIMES =
      Comparator.comparingLong(PatientMovement::getEventMillis)
          .thenComparingLong(PatientMovement::getRecordedMillis)
          .thenComparingLong(PatientMovement::getSentMillis);

  private final Deque<PatientMovement> all = new ArrayDeque<>();
  private final Map<String, List<PatientMovement>> byPatient = new HashMap<>();
  private final Map<String, PatientMovement> latestByBed = new HashMap<>();
  private final Set<String> releasedIds = new LinkedHashSet<>();
  private final BedNames names;

  MovementLog(BedNames names) {
    this.names = names;
  }

  synchronized void accept(PatientMovement movement) {
    if (has(movement)) {
      return;
    }
    all.add(movement);
    for (String patient : patientsOf(movement)) {
      byPatient.computeIfAbsent(patient, unused -> new ArrayList<>()).add(movement);
    }
    String bed = movement.getBed();
    if (bed != null) {
      names.remember(movement.getLocation(), bed);
      latestByBed.merge(bed, movement, (old, next) -> precedes(next, old) ? old : next);
    }
    if (all.size() > MAX_MOVEMENTS) {
      PatientMovement oldest = all.remove();
      for (String patient : patientsOf(oldest)) {
        byPatient.computeIfPresent(
            patient, (unused, list) -> list.remove(oldest) && list.isEmpty() ? null : list);
      }
    }
  }

  /** Release 0.1.0 stored no movements, but its commands have the ids of their messages. */
  synchronized void accept(BedCommand command) {
    if (command.getId().matches("adt-\\p{XDigit}{32}")) {
      releasedIds.add(command.getId());
      if (releasedIds.size() > MAX_MOVEMENTS) {
        releasedIds.remove(releasedIds.iterator().next());
      }
    }
  }

  /** Whether the message has come before, whatever it changed then. */
  synchronized boolean isRepeat(PatientMovement movement) {
    return releasedIds.contains(movement.getId()) || has(movement);
  }

  /** The identifiers that merges have made one patient with these. */
  synchronized Set<Identity> joinedWith(Set<Identity> given) {
    Set<Identity> found = new HashSet<>(given);
    Deque<Identity> open = new ArrayDeque<>(given);
    while (!open.isEmpty()) {
      Identity next = open.remove();
      for (PatientMovement movement : byPatient.getOrDefault(next.patient(), List.of())) {
        Set<Identity> named = identitiesOf(movement);
        if (movement.getKind() == MovementKind.MERGE && next.isAmong(named)) {
          named.stream().filter(found::add).forEach(open::add);
        }
      }
    }
    return found;
  }

  /** One patient's movements, earliest first. */
  synchronized List<PatientMovement> of(Set<Identity> identities) {
    List<PatientMovement> ordered = new ArrayList<>();
    identities.stream()
        .map(Identity::patient)
        .sorted()
        .flatMap(patient -> byPatient.getOrDefault(patient, List.of()).stream())
        .distinct()
        .filter(movement -> Identity.of(movement).isAmong(identities))
        .forEach(movement -> insert(movement, ordered));
    return ordered;
  }

  /** The latest movement of anybody into a bed. */
  synchronized Optional<PatientMovement> latestInto(String bed) {
    return Optional.ofNullable(latestByBed.get(bed));
  }

  static Set<Identity> identitiesOf(PatientMovement movement) {
    Set<Identity> identities = new HashSet<>(Set.of(Identity.of(movement)));
    if (movement.getFormerPatient() != null) {
      identities.add(new Identity(movement.getFormerPatient(), movement.getFormerAuthority()));
    }
    return identities;
  }

  /** Of two that cannot be told apart, the one that came later counts as later. */
  static void insert(PatientMovement movement, List<PatientMovement> ordered) {
    int place = ordered.size();
    while (place > 0 && precedes(movement, ordered.get(place - 1))) {
      place--;
    }
    ordered.add(place, movement);
  }

  /**
   * By the times, and within the same second or minute by the control ids, if the sender counts
   * them.
   */
  static boolean precedes(PatientMovement one, PatientMovement other) {
    int byTime = TIMES.compare(one, other);
    Matcher first = COUNTED.matcher(one.getControlId());
    Matcher second = COUNTED.matcher(other.getControlId());
    if (byTime != 0
        || !first.matches()
        || !second.matches()
        || !first.group(1).equals(second.group(1))) {
      return byTime < 0;
    }
    return new BigInteger(first.group(2)).compareTo(new BigInteger(second.group(2))) < 0;
  }

  private boolean has(PatientMovement movement) {
    return byPatient.getOrDefault(movement.getPatient(), List.of()).stream()
        .anyMatch(
            known ->
                known.getId().equals(movement.getId())
                    && Identity.of(known).equals(Identity.of(movement)));
  }

  private static List<String> patientsOf(PatientMovement movement) {
    return identitiesOf(movement).stream().map(Identity::patient).distinct().toList();
  }
}
