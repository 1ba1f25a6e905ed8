package dev.isoline.lab.cnn;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.cnn.CnnModel;
import dev.isoline.ecg.engine.Models;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.DetectionScore;
import dev.isoline.lab.scoring.Folds;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.training.FoldModels;
import dev.isoline.lab.training.MarkedLead;
import dev.isoline.lab.training.PlacedBeat;
import dev.isoline.lab.training.TrainingData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The test of Cappellazzo's thesis: peaks picked from a network's output on each record's cleanest
 * lead, within 12 samples of the reference, under growing white noise. R is tested on the start of
 * each MIT-BIH record, and P and T on QTDB's runs of consecutive marked beats.
 */
public final class CappellazzoExperiment {

  private static final int TOLERANCE = 12;
  private static final int SHORTEST_RUN = 750;

  /** Covers the networks' receptive fields. */
  private static final int CONTEXT = 96;

  private static final int PIECE = 512;

  /** A stretch in which every peak of a wave is marked. */
  record Run(CnnWave wave, String patient, ScaledLead lead, int from, int to, double[] peaks) {}

  /** One wave at one level of noise: on all patients, and on the first fold's by two trainings. */
  public record Row(
      CnnWave wave,
      double noiseDeviation,
      DetectionScore all,
      DetectionScore firstFold,
      DetectionScore firstFoldWithoutNoise) {}

  private final TrainingData data;
  private final List<Run> runs = new ArrayList<>();

  public CappellazzoExperiment(TrainingData data) {
    this.data = data;
    for (AnnotatedRecord record : data.records("mitdb")) {
      addRuns(List.of(CnnWave.R), record, MarkedLead.beatsOf(record, CnnTrainer.MIT_BIH_SECONDS));
    }
    for (AnnotatedRecord record : data.records("qtdb")) {
      addRuns(List.of(CnnWave.P, CnnWave.T), record, MarkedLead.allOf(record));
    }
  }

  /** Tests models that were trained with noise, and trains the first fold's again without. */
  public List<Row> run(FoldModels models, long seed, Consumer<String> progress) {
    Folds folds = models.folds();
    var withoutNoise =
        new Models(CnnTrainer.SHIPPED.withoutNoise().train(data.without(folds, 0), seed, progress));
    List<Row> rows = new ArrayList<>();
    for (CnnWave wave : CnnWave.values()) {
      for (double deviation : WhiteNoise.DEVIATIONS) {
        List<DetectionScore> scores =
            IntStream.range(0, folds.count())
                .mapToObj(fold -> score(runsOf(wave, folds, fold), models.without(fold), deviation))
                .toList();
        rows.add(
            new Row(
                wave,
                deviation,
                scores.stream().reduce(DetectionScore.NONE, DetectionScore::plus),
                scores.get(0),
                score(runsOf(wave, folds, 0), withoutNoise, deviation)));
      }
    }
    return rows;
  }

  private List<Run> runsOf(CnnWave wave, Folds folds, int fold) {
    return runs.stream()
        .filter(run -> run.wave() == wave && folds.of(run.patient()) == fold)
        .toList();
  }

  static DetectionScore score(List<Run> runs, Models models, double noiseDeviation) {
    var random = new SplittableRandom(1);
    DetectionScore total = DetectionScore.NONE;
    for (Run run : runs) {
      CnnWave wave = run.wave();
      int lead = Math.min(CONTEXT, run.from());
      float[] input =
          run.lead()
              .signal()
              .input(run.from() - lead, run.to() + CONTEXT, run.lead().qrsMicrovolts())[0];
      float[] logOdds =
          logOdds(wave, CnnModel.in(models), WhiteNoise.added(input, noiseDeviation, random)[0]);
      double[] curve = new double[run.to() - run.from()];
      Arrays.setAll(curve, i -> CnnModel.sigmoid(logOdds[lead + i]));
      double[] found =
          Arrays.stream(PeakPicking.of(wave, curve)).mapToDouble(i -> run.from() + i).toArray();
      total = total.plus(DetectionScore.match(run.peaks(), found, TOLERANCE));
    }
    return total;
  }

  /** In overlapping pieces, which stay in the processor's cache. */
  private static float[] logOdds(CnnWave wave, CnnModel model, float[] input) {
    var network = wave.networkOf(model);
    int reach = network.layers().stream().mapToInt(layer -> -layer.offsetOf(0)).sum();
    float[] logOdds = new float[input.length];
    for (int at = 0; at < input.length; at += PIECE) {
      int from = Math.max(0, at - reach);
      float[] piece = Arrays.copyOfRange(input, from, Math.min(input.length, at + PIECE + reach));
      float[] output = network.apply(new float[][] {piece})[wave.peakOutput()];
      System.arraycopy(output, at - from, logOdds, at, Math.min(PIECE, input.length - at));
    }
    return logOdds;
  }

  private void addRuns(List<CnnWave> waves, AnnotatedRecord record, List<MarkedLead> leads) {
    ScaledLead.allOf(leads).stream()
        .max(Comparator.comparingDouble(ScaledLead::signalToNoise))
        .ifPresent(
            lead -> waves.forEach(wave -> runs.addAll(runsIn(wave, record.patient(), lead))));
  }

  static List<Run> runsIn(CnnWave wave, String patient, ScaledLead lead) {
    List<Run> runs = new ArrayList<>();
    List<PlacedBeat> beats =
        lead.beats().stream().filter(beat -> !Double.isNaN(peakIndex(wave, beat))).toList();
    for (int first = 0, last = 0; first < beats.size(); first = ++last) {
      while (last + 1 < beats.size() && beats.get(last).isFollowedBy(beats.get(last + 1))) {
        last++;
      }
      double[] peaks =
          IntStream.rangeClosed(first, last)
              .mapToDouble(i -> peakIndex(wave, beats.get(i)))
              .toArray();
      int from = (int) Math.max(0, peaks[0] - 2 * TOLERANCE);
      int to =
          (int)
              Math.min(lead.signal().microvolts().length, peaks[peaks.length - 1] + 2 * TOLERANCE);
      if (to - from > SHORTEST_RUN) {
        runs.add(new Run(wave, patient, lead, from, to, peaks));
      }
    }
    return runs;
  }

  private static double peakIndex(CnnWave wave, PlacedBeat placed) {
    double millis =
        switch (wave) {
          case R -> placed.beat().rMillis();
          case P -> placed.beat().millis(Point.P_PEAK);
          case T -> placed.beat().millis(Point.T_PEAK);
        };
    return millis / Strip.MILLIS_PER_SAMPLE;
  }
}
