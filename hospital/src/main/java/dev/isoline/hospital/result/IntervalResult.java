package dev.isoline.hospital.result;

import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Quantity;
import java.time.Instant;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A patient's intervals over a stretch of time.
 *
 * @param values NaN for what was not measured
 * @param whyNoQt empty when there is a QT
 * @param signature null until a clinician has verified the result
 */
public record IntervalResult(
    Whereabouts whereabouts,
    Instant start,
    Instant end,
    ToDoubleFunction<Quantity> values,
    QtcFormula formula,
    String whyNoQt,
    @Nullable Signature signature) {

  /**
   * A clinician's verification.
   *
   * @param id the same for the result and for its withdrawal
   */
  public record Signature(String id, String user, Instant at, boolean withdrawn) {}

  public double value(Quantity quantity) {
    return values.applyAsDouble(quantity);
  }
}
