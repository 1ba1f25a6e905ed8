package dev.isoline.ward.internal.fhir;

import dev.isoline.hospital.result.IntervalResult;
import dev.isoline.hospital.result.Whereabouts;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.ward.internal.state.Reading;
import dev.isoline.ward.internal.state.SignedReading;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the ward's readings into the results that HL7 and FHIR send. */
public final class Results {
  private Results() {}

  public static IntervalResult of(StayState stay, Reading reading) {
    return result(whereabouts(stay, reading.bed(), ""), reading, null);
  }

  public static IntervalResult of(StayState stay, SignedReading signed) {
    Long withdrawnAt = signed.withdrawnAt();
    var signature =
        new IntervalResult.Signature(
            signed.id(),
            signed.user(),
            Instant.ofEpochMilli(signed.signedAt()),
            withdrawnAt != null);
    return result(
        whereabouts(stay, signed.reading().bed(), signed.label()), signed.reading(), signature);
  }

  public static Whereabouts whereabouts(StayState stay, String bed, String label) {
    return new Whereabouts(
        Objects.toString(stay.getPatientId(), ""),
        Objects.toString(stay.getAuthority(), ""),
        Objects.toString(stay.getVisit(), ""),
        bed,
        stay.getBed().equals(bed) ? stay.getLocation() : List.of(),
        label);
  }

  private static IntervalResult result(
      Whereabouts where, Reading reading, IntervalResult.@Nullable Signature signature) {
    return new IntervalResult(
        where,
        Instant.ofEpochMilli(reading.start()),
        Instant.ofEpochMilli(reading.end()),
        reading::value,
        reading.formula(),
        reading.hasQt() ? "" : reading.status(),
        signature);
  }
}
