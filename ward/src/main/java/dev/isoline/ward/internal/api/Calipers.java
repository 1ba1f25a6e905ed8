package dev.isoline.ward.internal.api;

import static java.util.Objects.requireNonNullElse;

import dev.isoline.access.Refusal;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Milliseconds from the R mark. Null for P onset or T end says that the wave is absent. */
record Calipers(
    @Nullable Double pOn, @Nullable Double qrsOn, @Nullable Double qrsOff, @Nullable Double tOff) {

  /** The marks that have no caliper stay where they were, as long as they are still in order. */
  Marks appliedTo(Marks shown) {
    double p = requireNonNullElse(pOn, Double.NaN);
    double onset = Inputs.required("qrsOn", qrsOn);
    double end = Inputs.required("qrsOff", qrsOff);
    double t = requireNonNullElse(tOff, Double.NaN);
    double first = Strip.millisAt(0);
    double last = Strip.millisAt(Strip.LENGTH - 1);
    if (!(onset < end) || p >= onset || t <= end) {
      throw new Refusal(400, "the marks must be in the order pOn, qrsOn, qrsOff, tOff");
    }
    if (p < first || onset < first || end > last || t > last) {
      throw new Refusal(400, "a mark is outside " + (int) first + " to " + (int) last + " ms");
    }
    return new Marks(
        p,
        between(p, shown.pPeak(), onset),
        between(p, shown.pOff(), onset),
        onset,
        end,
        between(end, shown.tPeak(), t),
        t);
  }

  /** Whether an interval was moved by half a millisecond or more, added or taken away. */
  static boolean differ(Marks a, Marks b) {
    return Stream.<ToDoubleFunction<Marks>>of(Marks::prMillis, Marks::qrsMillis, Marks::qtMillis)
        .anyMatch(
            interval -> {
              double before = interval.applyAsDouble(a);
              double after = interval.applyAsDouble(b);
              return Double.isNaN(before) != Double.isNaN(after) || Math.abs(after - before) >= 0.5;
            });
  }

  private static double between(double before, double mark, double after) {
    return mark > before && mark <= after ? mark : Double.NaN;
  }
}
