package dev.isoline.records.internal.csv;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The column that tells when each row was taken.
 *
 * @param secondsPerTick NaN where the file does not say
 * @param mayCountRows whether it could as well be a sample number
 */
record TimeColumn(Column column, Steps steps, double secondsPerTick, boolean mayCountRows) {

  /** Milliseconds since 1970 are far above any sample number. */
  private static final double EPOCH_MILLIS = 1e11;

  /** Of several, such as a phone's clock beside the sensor's, the most exact. */
  static Optional<TimeColumn> among(List<Column> columns) {
    return columns.stream()
        .filter(Column::isTimeOrCount)
        .flatMap(column -> Steps.of(column.values()).map(steps -> of(column, steps)).stream())
        .min(
            Comparator.comparing(TimeColumn::mayCountRows)
                .thenComparing(time -> time.steps.rough())
                .thenComparing(time -> Double.isNaN(time.secondsPerTick))
                .thenComparingDouble(time -> time.steps.grain() / time.steps.usual()));
  }

  /** The fitted step made exact for the settled rate, or a long gap would multiply its error. */
  double ticksPerSample(double fittedStep, double rateHz) {
    double exact = Math.pow(10, Math.rint(Math.log10(fittedStep * rateHz))) / rateHz;
    return !mayCountRows && Math.abs(exact / fittedStep - 1) < 0.01 ? exact : fittedStep;
  }

  private static TimeColumn of(Column column, Steps steps) {
    Heading heading = column.heading();
    double secondsPerTick =
        column.content() == Column.Content.CLOCK_TIMES ? 1 : heading.secondsPerTick();
    boolean mayCountRows =
        Double.isNaN(secondsPerTick)
            && !(column.values()[0] > EPOCH_MILLIS)
            && (heading.isRowNumber()
                ? steps.usual() > 0.5 || steps.rough()
                : steps.counts() && (steps.usual() == 1 || !heading.isTime()));
    return new TimeColumn(column.bare(), steps, secondsPerTick, mayCountRows);
  }
}
