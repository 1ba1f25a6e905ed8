package dev.isoline.ward.internal.fhir;

import dev.isoline.hospital.result.IntervalResult;
import dev.isoline.hospital.result.Whereabouts;
import dev.isoline.ward.internal.state.Patient;
import dev.isoline.ward.internal.state.Reading;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Turns the ward's readings into the results that HL7 and FHIR send. */
public final class Results {
  private Results() {}

  public static IntervalResult of(Patient patient, Reading reading) {
    return new IntervalResult(
        whereabouts(patient, reading.bed(), ""),
        Instant.ofEpochMilli(reading.start()),
        Instant.ofEpochMilli(reading.end()),
        reading::value,
        reading.formula(),
        reading.hasQt() ? "" : reading.status(),
        null);
  }

  public static Whereabouts whereabouts(@Nullable Patient patient, String bed, String label) {
    return new Whereabouts(patient == null ? "" : patient.id(), "", "", bed, label);
  }
}
