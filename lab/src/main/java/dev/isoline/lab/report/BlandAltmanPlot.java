package dev.isoline.lab.report;

import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.plot.Drawing;
import dev.isoline.lab.plot.Drawing.Range;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Each record's median error in an interval against the interval's length. */
final class BlandAltmanPlot {

  private static final double DEVIATIONS_FOR_95_PERCENT = 1.96;
  private static final double PADDING_MILLIS = 10;

  private BlandAltmanPlot() {}

  /** Empty if the interval was measured in no record. */
  static Optional<String> of(Interval interval, List<RecordResult> results) {
    List<RecordResult> measured =
        results.stream().filter(r -> !Double.isNaN(r.waves().medianError(interval))).toList();
    if (measured.isEmpty()) {
      return Optional.empty();
    }
    double[] errors = measured.stream().mapToDouble(r -> r.waves().medianError(interval)).toArray();
    double[] lengths = measured.stream().mapToDouble(r -> length(interval, r.waves())).toArray();
    double bias = Statistics.mean(errors);
    double spread = DEVIATIONS_FOR_95_PERCENT * Statistics.deviation(errors);
    double furthest = Arrays.stream(errors).map(Math::abs).max().orElseThrow();
    double reach = Math.max(furthest, Math.abs(bias) + spread) + PADDING_MILLIS;
    var extent = Arrays.stream(lengths).summaryStatistics();
    var x = new Range(extent.getMin() - PADDING_MILLIS, extent.getMax() + PADDING_MILLIS);
    var drawing = new Drawing("Bland-Altman plot of " + interval, x, new Range(-reach, reach));
    drawing.xAxis("Mean of engine and reference " + interval + " (ms)");
    drawing.yAxis("Engine less reference (ms)");
    for (double level : new double[] {bias - spread, bias, bias + spread}) {
      drawing.line(level == bias ? "bias" : "limit", x.low(), level, x.high(), level);
    }
    for (int i = 0; i < errors.length; i++) {
      drawing.dot(lengths[i], errors[i], measured.get(i).name() + ": " + signed(errors[i]) + " ms");
    }
    String caption =
        "<b>%s</b> bias %s ms, limits %s to %s ms"
            .formatted(interval, signed(bias), signed(bias - spread), signed(bias + spread));
    return Optional.of(drawing.toFigure(caption));
  }

  static String signed(double millis) {
    return String.format(Locale.ROOT, "%+.1f", millis);
  }

  private static double length(Interval interval, RecordErrors errors) {
    double[] midpoints =
        IntStream.range(0, errors.reference().size())
            .mapToDouble(
                i -> interval.of(errors.reference().get(i).marks()) + errors.error(interval, i) / 2)
            .toArray();
    return Statistics.median(midpoints);
  }
}
