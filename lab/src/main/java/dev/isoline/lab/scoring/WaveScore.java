package dev.isoline.lab.scoring;

import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;

/** The errors of marks and intervals over many records, in milliseconds. NaN is no figure. */
public record WaveScore(List<RecordErrors> records) {

  /**
   * The errors of one mark or interval.
   *
   * @param mean over all beats
   * @param sd over all beats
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
        records.stream().mapToInt(r -> r.marked(point)).sum());
  }

  public Summary of(Interval interval) {
    return summary(
        records.stream().map(r -> r.errors(interval)).toList(),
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

  private static Summary summary(List<double[]> errors, int marked) {
    double[] pooled = errors.stream().flatMapToDouble(Arrays::stream).toArray();
    double[] deviations = errors.stream().mapToDouble(Statistics::sampleDeviation).toArray();
    return new Summary(
        100.0 * pooled.length / Math.max(marked, 1),
        Statistics.mean(pooled),
        Statistics.deviation(pooled),
        Statistics.mean(deviations));
  }
}
