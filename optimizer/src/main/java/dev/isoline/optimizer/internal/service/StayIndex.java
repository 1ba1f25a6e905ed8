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
final class StayIndex {

  private final Map<String, CorrectedStay> beds = new TreeMap<>();
  private final Map<String, CorrectedStay> latestStays = new HashMap<>();
  private final List<CorrectedStay> stays = new ArrayList<>();

  Map<String, CorrectedStay> beds() {
    return beds;
  }

  /** Present and past, in the order in which they began. */
  List<CorrectedStay> stays() {
    return stays;
  }

  CorrectedStay in(String bed, long millis) {
    return beds.computeIfAbsent(
        bed,
        empty -> {
          CorrectedStay stay = new CorrectedStay("bed " + bed + " from " + millis);
          stays.add(stay);
          return stay;
        });
  }

  /** A correction saved after its patient has left the bed must not reach the next patient. */
  CorrectedStay of(@Nullable String patientId, String bed, long millis) {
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
          CorrectedStay stay = in(bed, millis);
          beds.remove(bed);
          beds.put(toBed, stay);
        }
      }
      case DISCHARGE -> beds.remove(bed);
      default -> {}
    }
  }

  private void admit(String bed, String patientId, long millis) {
    CorrectedStay present = beds.get(bed);
    if (present != null && present.isAdmitted() && !present.patient().equals(patientId)) {
      beds.remove(bed);
    }
    CorrectedStay stay = in(bed, millis);
    stay.admit(patientId);
    latestStays.put(patientId, stay);
  }
}
