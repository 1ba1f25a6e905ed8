package dev.isoline.ecg.alert;

import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.internal.window.WindowStage;
import org.jspecify.annotations.Nullable;

/**
 * The rise that is held against the limit. With a wide QRS, its growth since the baseline is
 * discounted as its width is for a high QTc.
 *
 * @param millis NaN with no baseline or no QTc
 */
public record QtcRise(double millis, boolean discounted) {

  public static QtcRise of(Window window, @Nullable Baseline baseline) {
    if (baseline == null) {
      return new QtcRise(Double.NaN, false);
    }
    double growth = window.qrsMillis() - baseline.beat().marks().qrsMillis();
    boolean discounted = !Double.isNaN(window.wideQrsQtcMillis()) && growth > 0;
    double discount = discounted ? WindowStage.WIDE_QRS_SHARE * growth : 0;
    return new QtcRise(window.qtcMillis() - baseline.qtcMillis() - discount, discounted);
  }
}
