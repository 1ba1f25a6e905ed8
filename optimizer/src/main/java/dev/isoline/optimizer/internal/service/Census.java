package dev.isoline.optimizer.internal.service;

import dev.isoline.schemas.avro.BedCommand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Who lies where, and who has been here, made by replaying the ward's events in order of time. */
final class Census {

  private final Map<String, Stay> beds = new TreeMap<>();
  private final Map<String, Stay> latestStays = new HashMap<>();
  private final List<Stay> stays = new ArrayList<>();

  Map<String, Stay> beds() {
    return beds;
  }

  /** Present and past, in the order in which they began. */
  List<Stay> stays() {
    return stays;
  }

  Stay in(String bed, long millis) {
    return beds.computeIfAbsent(
        bed,
        empty -> {
          Stay stay = new Stay("bed " + bed + " from " + millis);
          stays.add(stay);
          return stay;
        });
  }

  /** A correction saved after its patient has left the bed must not reach the next patient. */
  Stay of(@Nullable String patientId, String bed, long millis) {
    return Optional.ofNullable(patientId).map(latestStays::get).orElseGet(() -> in(bed, millis));
  }

  void apply(String bed, BedCommand command, long millis) {
    String patientId = command.getPatientId();
    String toBed = command.getToBed();
    switch (command.getAction()) {
      case ADMIT -> {
        if (patientId != null) {
          admit(bed, patientId, millis);
        }
      }
      case TRANSFER -> {
        if (toBed != null) {
          Stay stay = in(bed, millis);
          beds.remove(bed);
          beds.put(toBed, stay);
        }
      }
      case DISCHARGE -> beds.remove(bed);
      default -> {}
    }
  }

  private void admit(String bed, String patientId, long millis) {
    Stay present = beds.get(bed);
    if (present != null && present.isAdmitted() && !present.patient().equals(patientId)) {
      beds.remove(bed);
    }
    Stay stay = in(bed, millis);
    stay.admit(patientId);
    latestStays.put(patientId, stay);
  }
}
