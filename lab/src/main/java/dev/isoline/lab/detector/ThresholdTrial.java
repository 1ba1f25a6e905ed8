package dev.isoline.lab.detector;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.qrs.QrsStage;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.scoring.DetectionScore;
import dev.isoline.records.files.Signal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Counts the beats that detectors lose when a threshold has to be learned from a bad start. */
public final class ThresholdTrial {

  public static final int EXCERPT_SECONDS = 20;
  private static final int EXCERPTS_A_RECORD = 10;
  private static final double SPIKE_IN_QRS_SIZES = 10;
  private static final double SPIKE_HALF_WIDTH_SECONDS = 0.03;
  private static final double DROP = 5;

  /** What is done to an excerpt. */
  public enum Upset {
    NONE,
    /** A triangle 60 ms wide and ten times the QRS, within the first three seconds. */
    SPIKE,
    /** The amplitude falls to a fifth half-way through. */
    DROP
  }

  private ThresholdTrial() {}

  /** The scores on excerpts of one record, in the order of the sets. */
  public static Map<Upset, List<DetectionScore>> run(
      AnnotatedRecord record, List<ParameterSet> sets, Models models) {
    Excerpt whole = Excerpt.whole(record);
    Map<Upset, List<DetectionScore>> scores = new EnumMap<>(Upset.class);
    for (Upset upset : Upset.values()) {
      for (int i = 0; i < EXCERPTS_A_RECORD; i++) {
        double position = (i + 0.5) / EXCERPTS_A_RECORD;
        Excerpt excerpt = whole.part(position, EXCERPT_SECONDS);
        apply(upset, excerpt, 3 * position);
        var blocks = excerpt.blocks();
        Excerpt.Truth truth = excerpt.truth();
        scores.merge(
            upset,
            sets.stream()
                .map(set -> truth.score(QrsStage.detect(blocks, set, models)).ec57())
                .toList(),
            ThresholdTrial::sum);
      }
    }
    return scores;
  }

  /** Adds two lists of scores, place by place. */
  public static List<DetectionScore> sum(List<DetectionScore> a, List<DetectionScore> b) {
    return IntStream.range(0, a.size()).mapToObj(i -> a.get(i).plus(b.get(i))).toList();
  }

  private static void apply(Upset upset, Excerpt excerpt, double spikeSeconds) {
    Signal signal = excerpt.signal();
    double[] x = signal.microvolts()[0];
    if (upset == Upset.SPIKE) {
      double height = SPIKE_IN_QRS_SIZES * excerpt.qrsMicrovolts();
      for (int i = 0; i < x.length; i++) {
        double distance = Math.abs(i / signal.rateHz() - spikeSeconds);
        x[i] += height * Math.max(0, 1 - distance / SPIKE_HALF_WIDTH_SECONDS);
      }
    } else if (upset == Upset.DROP) {
      // About the level at that moment, so that the drop brings no step with it.
      double level = x[x.length / 2];
      for (int i = x.length / 2; i < x.length; i++) {
        x[i] = level + (x[i] - level) / DROP;
      }
    }
  }
}
