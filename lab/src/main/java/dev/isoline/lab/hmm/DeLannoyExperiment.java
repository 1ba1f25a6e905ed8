package dev.isoline.lab.hmm;

import dev.isoline.ecg.hmm.Feature;
import dev.isoline.ecg.hmm.StateDuration;
import dev.isoline.ecg.hmm.Viterbi;
import dev.isoline.ecg.hmm.Viterbi.Segment;
import dev.isoline.ecg.hmm.WaveState;
import dev.isoline.ecg.hmm.Wavelet;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.lab.training.MarkedLead;
import dev.isoline.records.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Table 1 of de Lannoy et al.: on each record's first lead, the beats are shuffled into five folds,
 * and a model with one Gaussian a state is trained on four and decodes the fifth. A patient is thus
 * in both training and test, so these are not the engine's figures.
 */
public final class DeLannoyExperiment {

  /** The paper's ten QTDB records, those from the Normal Sinus Rhythm Database. */
  public static final List<String> PAPER_RECORDS =
      IntStream.of(16265, 16272, 16273, 16420, 16483, 16539, 16773, 16786, 16795, 17453)
          .mapToObj(number -> "sel" + number)
          .toList();

  private static final int FOLDS = 5;
  private static final List<Feature> FEATURES =
      Stream.concat(Feature.COEFFICIENTS.stream(), Stream.of(Feature.RAW)).toList();
  private static final List<String> MODELS =
      List.of("raw signal", "Coiflet 2, all scales", "selected", "selected, limited lengths");

  /**
   * One model's scores, averaged over folds and records.
   *
   * @param correctPercent of the samples
   * @param doublePercent of the beats, in which more than one QRS was found
   */
  public record Row(String model, double correctPercent, double doublePercent, double features) {}

  private DeLannoyExperiment() {}

  public static List<Row> run(List<AnnotatedRecord> records, long seed) {
    List<List<Row>> folds = new ArrayList<>();
    for (AnnotatedRecord record : records) {
      List<LabelledSignal> beats = new ArrayList<>();
      MarkedLead.allOf(record).stream().limit(1).forEach(lead -> beats.addAll(wholeBeats(lead)));
      if (beats.size() < FOLDS) {
        throw new BadInputException(
            record.path(), beats.size() + " fully marked beats are too few; it takes " + FOLDS);
      }
      Collections.shuffle(beats, new Random(seed));
      for (int fold = 0; fold < FOLDS; fold++) {
        List<LabelledSignal> training = new ArrayList<>();
        List<LabelledSignal> test = new ArrayList<>();
        for (int i = 0; i < beats.size(); i++) {
          (i % FOLDS == fold ? test : training).add(beats.get(i));
        }
        folds.add(compare(LabelledSignal.join(training), LabelledSignal.join(test)));
      }
    }
    return IntStream.range(0, MODELS.size())
        .mapToObj(model -> mean(folds.stream().map(rows -> rows.get(model)).toList()))
        .toList();
  }

  /** The beats that are labelled from their P onset to the next. */
  private static List<LabelledSignal> wholeBeats(MarkedLead lead) {
    float[][] observations = Feature.observe(FEATURES, lead.microvolts());
    List<LabelledSignal> beats = new ArrayList<>();
    for (int beat = 0; beat < lead.beats().size(); beat++) {
      StateLabels labels = StateLabels.of(lead, beat);
      if (labels.segments().size() == WaveState.ALL.size()) {
        int from = labels.segments().get(0).from();
        int to = from + labels.samples();
        float[][] part = new float[observations.length][];
        Arrays.setAll(part, feature -> Arrays.copyOfRange(observations[feature], from, to));
        beats.add(new LabelledSignal(part, labels.cut(from, to - from)));
      }
    }
    return beats;
  }

  private static List<Row> compare(LabelledSignal training, LabelledSignal test) {
    List<Moments> states = training.moments();
    List<StateDuration> plain = training.labels().unlimitedStays();
    List<Integer> fixed =
        Feature.allScalesOf(Wavelet.COIFLET_2).stream().map(FEATURES::indexOf).toList();
    int candidates = Feature.COEFFICIENTS.size();
    List<Integer> selected =
        StepwiseSelection.select(
            candidates,
            candidates,
            trial -> training.labels().agreement(decode(training, states, trial, plain)));
    return List.of(
        score(MODELS.get(0), test, states, List.of(FEATURES.indexOf(Feature.RAW)), plain),
        score(MODELS.get(1), test, states, fixed, plain),
        score(MODELS.get(2), test, states, selected, plain),
        score(MODELS.get(3), test, states, selected, training.labels().limitedStays()));
  }

  private static List<Segment> decode(
      LabelledSignal signal,
      List<Moments> states,
      List<Integer> features,
      List<StateDuration> stays) {
    return Viterbi.decode(signal.logLikelihood(states, features), stays);
  }

  private static Row score(
      String model,
      LabelledSignal test,
      List<Moments> states,
      List<Integer> features,
      List<StateDuration> stays) {
    List<Segment> path = decode(test, states, features, stays);
    List<Segment> truth = test.labels().segments();
    int beats = truth.size() / WaveState.ALL.size();
    int doubled = 0;
    for (int beat = 0; beat < beats; beat++) {
      int from = truth.get(beat * WaveState.ALL.size()).from();
      int to = truth.get((beat + 1) * WaveState.ALL.size() - 1).to();
      long complexes =
          path.stream()
              .filter(s -> s.state() == WaveState.QRS && s.from() >= from && s.from() < to)
              .count();
      doubled += complexes > 1 ? 1 : 0;
    }
    double correct = 100.0 * test.labels().agreement(path) / test.labels().samples();
    return new Row(model, correct, 100.0 * doubled / beats, features.size());
  }

  private static Row mean(List<Row> rows) {
    return new Row(
        rows.get(0).model(),
        rows.stream().mapToDouble(Row::correctPercent).average().orElseThrow(),
        rows.stream().mapToDouble(Row::doublePercent).average().orElseThrow(),
        rows.stream().mapToDouble(Row::features).average().orElseThrow());
  }
}
