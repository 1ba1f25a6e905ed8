package dev.isoline.optimizer.internal.service;

import dev.isoline.runtime.stays.StayBook;
import dev.isoline.schemas.avro.StayState;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds the stay that a correction or a chosen set belongs to, and collects them there. */
final class StayIndex {

  private final StayBook book;
  private final Map<String, CorrectedStay> byId = new LinkedHashMap<>();
  private final Map<String, CorrectedStay> beds = new TreeMap<>();

  StayIndex(StayBook book) {
    this.book = book;
  }

  /** The stays that have been asked for and are in a bed now. */
  Map<String, CorrectedStay> beds() {
    return beds;
  }

  /** Present and past, in the order in which they were first asked for. */
  List<CorrectedStay> stays() {
    return List.copyOf(byId.values());
  }

  CorrectedStay in(String bed, long millis) {
    return of(book.at(bed, millis));
  }

  /** A correction saved after its patient has left the bed must not reach the next patient. */
  CorrectedStay of(@Nullable String patientId, String bed, long millis) {
    StayState inBed = book.at(bed, millis);
    if (patientId == null || patientId.equals(inBed.getPatientId())) {
      return of(inBed);
    }
    return of(
        book.of(patientId, null).stream()
            .filter(stay -> stay.getStartedMillis() <= millis)
            .max(Comparator.comparingLong(StayState::getStartedMillis))
            .orElse(inBed));
  }

  private CorrectedStay of(StayState state) {
    if ("admission".equals(state.getEndedBy())) {
      // A patient is often on the leads, or has a set chosen, before being admitted.
      StayState next = book.at(state.getBed(), state.getEndedMillis());
      if (next.getAdmitted() && next.getStartedMillis() == state.getEndedMillis()) {
        return of(next);
      }
    }
    CorrectedStay stay =
        byId.computeIfAbsent(
            state.getId(),
            id -> new CorrectedStay(id, Objects.requireNonNullElse(state.getPatientId(), id)));
    if (book.in(state.getBed()).getId().equals(state.getId())) {
      beds.put(state.getBed(), stay);
    }
    return stay;
  }
}
