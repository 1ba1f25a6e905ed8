package dev.isoline.producers.gateway;

import dev.isoline.schemas.avro.MovementKind;
import dev.isoline.schemas.avro.PatientMovement;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a patient is after some movements, taken in the order in which they took place.
 *
 * @param bed null outside the monitored beds
 * @param visits the numbers that the present visit has had, as digests
 * @param cause the movement that made it so; null if none did
 */
record Placement(
    @Nullable String bed, Set<String> visits, boolean outpatient, @Nullable PatientMovement cause) {

  static final Placement UNKNOWN = new Placement(null, Set.of(), false, null);

  Placement after(List<PatientMovement> movements) {
    Placement now = this;
    for (PatientMovement movement : movements) {
      now = now.after(movement);
    }
    return now;
  }

  private Placement after(PatientMovement movement) {
    if (movement.getKind() == MovementKind.MERGE || (bed != null && !isAbout(movement))) {
      return this;
    }
    boolean goesOn =
        isSameVisit(movement)
            || movement.getVisit() == null
            || (bed != null && movement.getKind() == MovementKind.CLASS_CHANGE);
    Set<String> numbers = new HashSet<>(goesOn ? visits : Set.of());
    numbers(movement).forEach(numbers::add);
    return new Placement(movement.getBed(), numbers, movement.getOutpatient(), movement);
  }

  /** A patient in a bed may have other visits at the same time, as at a clinic or for dialysis. */
  private boolean isAbout(PatientMovement movement) {
    if (isSameVisit(movement)) {
      return true;
    }
    boolean otherVisit = movement.getVisit() != null && !visits.isEmpty();
    boolean elsewhereAsOutpatient =
        movement.getOutpatient() && !outpatient && movement.getKind() != MovementKind.CLASS_CHANGE;
    if (movement.getBed() != null) {
      return !elsewhereAsOutpatient;
    }
    return !otherVisit
        && (!elsewhereAsOutpatient || (bed != null && bed.equals(movement.getFromBed())));
  }

  private boolean isSameVisit(PatientMovement movement) {
    return numbers(movement).anyMatch(visits::contains);
  }

  private static Stream<String> numbers(PatientMovement movement) {
    return Stream.concat(
        Stream.ofNullable(movement.getVisit()), Stream.ofNullable(movement.getFormerVisit()));
  }
}
