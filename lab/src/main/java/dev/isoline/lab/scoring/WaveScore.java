package dev.isoline.lab.scoring;

import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The errors of marks and intervals over many records, in milliseconds. NaN is no figure. */
public record WaveScore(List<RecordErrors> records) {

  /**
   * The errors of one mark or interval.
   *
   * @param foundPercent for a mark, within 150 ms, as the papers count it
   * @param mean over all beats, however large the error
   * @param sd over all beats, however large the error
   * @param recordSd the mean of the records' own deviations, as the papers report it
   */
  public record Summary(double foundPercent, double mean, double sd, double recordSd) {}

  /** The spread of the records' median errors. */
  public record ByRecord(int records, double mean, double sd, double mae) {}

  /** Of the beats in records with no P wave marked at all, the share that was given one. */
  public record InventedP(int beats, double percent) {}

  public Summary of(Point point) {
    return summary(
        records.stream().map(r -> r.errors(point)).toList(),
        records.stream()
            .flatMapToDouble(
                r -> IntStream.range(0, r.reference().size()).mapToDouble(i -> r.error(point, i)))
            .toArray(),
        records.stream().mapToInt(r -> r.marked(point)).sum());
  }

  public Summary of(Interval interval) {
    return summary(
        records.stream().map(r -> r.errors(interval)).toList(),
        records.stream().flatMapToDouble(r -> Arrays.stream(r.errors(interval))).toArray(),
        records.stream().mapToInt(r -> r.marked(interval)).sum());
  }

  public ByRecord byRecord(Interval interval) {
    double[] medians =
        Statistics.present(records.stream().mapToDouble(r -> r.medianError(interval)).toArray());
    return new ByRecord(
        medians.length,
        Statistics.mean(medians),
        Statistics.deviation(medians),
        Statistics.mean(Arrays.stream(medians).map(Math::abs).toArray()));
  }

  public InventedP inventedP() {
    List<RecordErrors> withoutP =
        records.stream().filter(r -> r.marked(Point.P_PEAK) == 0).toList();
    int beats = withoutP.stream().mapToInt(r -> r.reference().size()).sum();
    int invented = withoutP.stream().mapToInt(RecordErrors::pWavesInFirstAnswer).sum();
    return new InventedP(beats, 100.0 * invented / Math.max(beats, 1));
  }

  private static Summary summary(List<double[]> found, double[] pooled, int marked) {
    double[] deviations = found.stream().mapToDouble(Statistics::sampleDeviation).toArray();
    return new Summary(
        100.0 * found.stream().mapToInt(errors -> errors.length).sum() / Math.max(marked, 1),
        Statistics.mean(pooled),
        Statistics.deviation(pooled),
        Statistics.mean(deviations));
  }
}
