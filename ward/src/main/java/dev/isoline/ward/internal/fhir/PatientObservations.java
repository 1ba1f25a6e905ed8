package dev.isoline.ward.internal.fhir;

import dev.isoline.access.Digests;
import dev.isoline.access.Refusal;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.hospital.fhir.Observation;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.ward.internal.state.Reading;
import dev.isoline.ward.internal.state.WardView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A patient's Observations: the mean of each five minutes of the clock, and each signed reading.
 * The trend merges its points into no longer periods than that, so an id holds while the trend is
 * kept.
 */
final class PatientObservations {
  private static final long PERIOD_MILLIS = Duration.ofMinutes(5).toMillis();

  /** Tells the results of one moment apart in a search's cursor. */
  private static final int SLOTS = 10_000;

  private PatientObservations() {}

  /** The stays of the patient whom a search names, as {@code ID} or {@code AUTHORITY|ID}. */
  static List<StayState> staysNamed(WardView view, String token) {
    List<StayState> stays =
        stays(view)
            .filter(
                stay ->
                    token.equals(stay.getPatientId())
                        || token.equals(stay.getAuthority() + "|" + stay.getPatientId()))
            .toList();
    if (stays.stream().map(StayState::getAuthority).filter(Objects::nonNull).distinct().count()
        > 1) {
      throw new Refusal(
          400, "several patients have this identifier; ask for patient:identifier=AUTHORITY|ID");
    }
    return stays;
  }

  /** The stays of the patient whom an Observation's id is about. */
  static List<StayState> staysBehind(WardView view, String observationId) {
    return stays(view).filter(stay -> observationId.startsWith(keyOf(stay) + "-")).toList();
  }

  static List<Observation> of(WardView view, List<StayState> stays) {
    List<Observation> all = new ArrayList<>();
    for (StayState stay : stays) {
      String key = StayRecords.keyOf(stay.getId());
      view.trend(key).between(0, Long.MAX_VALUE).stream()
          .collect(
              Collectors.groupingBy(
                  point -> Math.floorDiv(point.start(), PERIOD_MILLIS) * PERIOD_MILLIS))
          .forEach(
              (start, points) ->
                  Observation.of(
                          keyOf(stay) + "-" + start,
                          position(start, key),
                          Results.of(stay, mean(points)))
                      .forEach(all::add));
      view.signedReadings().stream()
          .filter(signed -> signed.stay().equals(key))
          .forEach(
              signed ->
                  Observation.of(
                          keyOf(stay) + "-s" + Digests.sha256(signed.id()).substring(0, 16),
                          position(signed.reading().start(), signed.id()),
                          Results.of(stay, signed))
                      .forEach(all::add));
    }
    return all;
  }

  private static Stream<StayState> stays(WardView view) {
    return view.stays().stream()
        .filter(stay -> stay.patient() != null)
        .flatMap(stay -> view.decided(stay.id()).stream());
  }

  private static Reading mean(List<Reading> points) {
    QtcFormula latest = points.get(points.size() - 1).formula();
    return Reading.merge(points.stream().map(point -> point.by(latest)).toList());
  }

  private static long position(long millis, String id) {
    return millis * SLOTS + Math.floorMod(id.hashCode(), SLOTS);
  }

  /** By the stay, so that a merge of two patients' records changes no id. */
  private static String keyOf(StayState stay) {
    return Digests.sha256(stay.getId()).substring(0, 24);
  }
}
