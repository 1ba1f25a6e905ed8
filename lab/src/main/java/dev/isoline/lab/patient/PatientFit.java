package dev.isoline.lab.patient;

import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.parameter.AutoParameters;
import dev.isoline.ecg.parameter.WaveletParameters;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.evolution.Genome;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
import dev.isoline.lab.tuning.GeneGroup;
import dev.isoline.lab.tuning.PooledError;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Trial;
import dev.isoline.lab.tuning.Trials;
import dev.isoline.lab.tuning.Tunable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Fits a set to a few corrected beats of one patient, and keeps it close to its base.
 *
 * <p>A steady difference between engine and clinician goes into the shifts. But a shift cannot mend
 * a search that takes the wrong wave, so up to two of the parameters that choose a wave may change
 * too, each only if it earns its keep. A few beats cannot support more. The same corrections always
 * give the same set.
 */
public final class PatientFit {

  /** The T window's close is not among them: an early one would hide a T wave that lengthens. */
  private static final List<GeneGroup> WAVELET_STAGES =
      List.of(
          new GeneGroup(
              "QRS",
              List.of(
                  WaveletParameters.Q_SLOPE,
                  WaveletParameters.S_SLOPE,
                  WaveletParameters.Q_SLUR,
                  WaveletParameters.S_SLUR),
              List.of(Point.QRS_ON, Point.QRS_OFF)),
          new GeneGroup(
              "P",
              List.of(
                  WaveletParameters.P_LEAD,
                  WaveletParameters.P_SLOPE,
                  WaveletParameters.P_PRESENCE,
                  WaveletParameters.P_FROM_SLOW,
                  WaveletParameters.P_FROM_FAST),
              List.of(Point.P_ON, Point.P_PEAK, Point.P_OFF)),
          new GeneGroup(
              "T",
              List.of(
                  WaveletParameters.T_LEAD,
                  WaveletParameters.T_SLOPE,
                  WaveletParameters.T_OFF,
                  WaveletParameters.T_FROM,
                  WaveletParameters.T_FROM_FAST,
                  WaveletParameters.T_UNFINISHED,
                  WaveletParameters.T_REOPEN_GAP),
              List.of(Point.T_OFF)));

  private static final List<GeneGroup> AUTO_STAGES =
      List.of(new GeneGroup("P", List.of(AutoParameters.P_PRESENCE), List.of(Point.P_PEAK)));

  private static final int MOST_CHANGES = 2;
  private static final int STEPS = 12;

  /** By how much a changed parameter must lower the mean error; up to twice this for a big step. */
  private static final double CHANGE_PRICE_MILLIS = 2;

  /** What each millisecond of a shift costs, as a large one more likely hides a wrong wave. */
  private static final double SHIFT_PRICE = 0.1;

  /** How strongly corrections that disagree among themselves are discounted. */
  private static final double DOUBT = 2;

  private final ParameterSet base;
  private final Map<Point, Parameter> shifts;
  private final Trial corrected;
  private final Trial disturbed;

  private PatientFit(Tunable engine, ParameterSet base, List<Sample.Marked> corrections) {
    this.base = base;
    shifts = engine.shifts();
    Sample sample = Sample.of("", "", corrections);
    boolean wavelet = engine == Tunable.WAVELET;
    corrected =
        wavelet ? Trials.transformed(sample) : Trials.uncached(sample, Tunable.delineator(base));
    disturbed =
        wavelet
            ? Trials.transformed(Sample.of("", "", Disturbance.withCopies(corrections)))
            : corrected;
  }

  /** The fitted set; the base itself if its engine has no parameters. */
  public static ParameterSet of(ParameterSet base, List<Sample.Marked> corrections) {
    return Tunable.of(base)
        .map(
            engine ->
                new PatientFit(engine, base, corrections)
                    .fit(engine == Tunable.WAVELET ? WAVELET_STAGES : AUTO_STAGES))
        .orElse(base);
  }

  private ParameterSet fit(List<GeneGroup> stages) {
    ParameterSet set = base;
    for (GeneGroup stage : stages) {
      for (int change = 0; change < Math.min(MOST_CHANGES, stage.genes().size()); change++) {
        set = withBestChange(set, stage);
      }
    }
    return shifted(set);
  }

  private ParameterSet withBestChange(ParameterSet set, GeneGroup stage) {
    ParameterSet best = set;
    double least = cost(set, stage.points());
    for (Parameter gene : stage.genes()) {
      double range = gene.max() - gene.min();
      for (int step = 0; step <= STEPS; step++) {
        double value = Genome.rounded(gene, gene.min() + range * step / STEPS);
        double distance = gene.isChoice() ? 0 : Math.abs(value - base.get(gene)) / range;
        ParameterSet changed = set.with(gene, value);
        double cost = cost(changed, stage.points()) + CHANGE_PRICE_MILLIS * (1 + distance);
        if (cost < least) {
          least = cost;
          best = changed;
        }
      }
    }
    return best;
  }

  private double cost(ParameterSet set, List<Point> points) {
    ParameterSet shifted = shifted(set);
    double movedMillis =
        points.stream()
            .filter(shifts::containsKey)
            .map(shifts::get)
            .mapToDouble(shift -> Math.abs(shifted.get(shift) - base.get(shift)))
            .sum();
    return PooledError.of(disturbed.marker().errors(shifted, Point.ALL), points).meanMillis()
        + SHIFT_PRICE * movedMillis;
  }

  private ParameterSet shifted(ParameterSet set) {
    RecordErrors record = corrected.marker().errors(set, Point.ALL);
    ParameterSet shifted = set;
    for (Map.Entry<Point, Parameter> entry : shifts.entrySet()) {
      double[] errors =
          Statistics.present(
              IntStream.range(0, record.reference().size())
                  .mapToDouble(beat -> record.error(entry.getKey(), beat))
                  .toArray());
      if (errors.length > 0) {
        Parameter shift = entry.getValue();
        shifted = shifted.with(shift, Genome.rounded(shift, set.get(shift) - steadyPart(errors)));
      }
    }
    return shifted;
  }

  /** The median error: in full for one correction or several that agree, less as they scatter. */
  private static double steadyPart(double[] errors) {
    double median = Statistics.median(errors);
    double sd = errors.length > 1 ? Statistics.sampleDeviation(errors) : 0;
    double signal = median * median;
    return signal == 0 ? 0 : median * signal / (signal + DOUBT * sd * sd / errors.length);
  }
}
