package dev.isoline.ecg.alert;

import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.WideQrs;
import dev.isoline.ecg.Window;
import org.jspecify.annotations.Nullable;

/**
 * The rise that is held against the limit. What a wide QRS adds is taken off both the QTc and the
 * baseline, so that widening alone is no rise.
 *
 * @param millis NaN with no baseline or no QTc
 */
public record QtcRise(double millis, boolean discounted) {

  public static QtcRise of(Window window, @Nullable Baseline baseline) {
    if (baseline == null) {
      return new QtcRise(Double.NaN, false);
    }
    double before = baseline.beat().marks().qrsMillis();
    double discount =
        WideQrs.excessMillis(window.qrsMillis(), before) - WideQrs.excessMillis(before, before);
    return new QtcRise(
        window.qtcMillis() - baseline.qtcMillis() - discount,
        discount >= OpenAlerts.NOTED_DISCOUNT_MILLIS);
  }
}
