package dev.isoline.lab.hmm;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.hmm.Emission;
import dev.isoline.ecg.hmm.Feature;
import dev.isoline.ecg.hmm.HmmModel;
import dev.isoline.ecg.hmm.StateDuration;
import dev.isoline.ecg.hmm.StripObservations;
import dev.isoline.ecg.hmm.Viterbi;
import dev.isoline.ecg.hmm.Viterbi.Segment;
import dev.isoline.ecg.hmm.WaveState;
import dev.isoline.ecg.hmm.Wavelet;
import dev.isoline.lab.training.MarkedLead;
import dev.isoline.lab.training.Trainer;
import dev.isoline.lab.training.TrainingData;
import dev.isoline.records.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Trains the {@code hmm} engine from marked beats. The features are selected as in the paper, by
 * the share of samples that a plain model with one Gaussian a state gets right; the mixtures and
 * the limits on lengths are then fitted on those features.
 */
public final class HmmTrainer implements Trainer {

  /** Twelve leads of LUDB and two of QTDB then give each patient about the same say. */
  private static final int BEATS_A_RECORD = 36;

  private static final int BEATS_FOR_SELECTION = 300;
  private static final int MAX_FEATURES = 8;
  private static final int COMPONENTS = 32;
  private static final int SAMPLES_A_STATE = 60_000;
  private static final double INVERTED_SHARE = 0.15;

  /** Selection counts samples, most of them far from a boundary, and so passes these over. */
  private static final List<Feature> EDGE_FEATURES =
      List.of(
          new Feature(Wavelet.SPLINE_SLOPE, 2),
          new Feature(Wavelet.SPLINE_SLOPE, 3),
          new Feature(Wavelet.SPLINE_CURVATURE, 3),
          new Feature(Wavelet.SPLINE_CURVATURE, 4));

  /** One lead of a strip. */
  private record Example(float[] microvolts, StateLabels labels) {
    LabelledSignal observed(List<Feature> features) {
      return new LabelledSignal(StripObservations.of(features, microvolts), labels);
    }
  }

  @Override
  public Map<String, byte[]> train(TrainingData data, long seed, Consumer<String> progress) {
    List<List<MarkedLead>> records = new ArrayList<>();
    for (String dataSet : List.of("qtdb", "ludb")) {
      data.records(dataSet).forEach(record -> records.add(MarkedLead.allOf(record)));
    }
    return Map.of(HmmModel.FILE_NAME, fit(records, seed, progress).toBytes());
  }

  static HmmModel fit(List<List<MarkedLead>> records, long seed, Consumer<String> progress) {
    var random = new Random(seed);
    List<Example> examples = new ArrayList<>();
    records.forEach(leads -> examples.addAll(examplesOf(leads, random)));
    Collections.shuffle(examples, random);
    var labels =
        new StateLabels(examples.stream().flatMap(e -> e.labels().segments().stream()).toList());
    if (labels.segments().stream().map(Segment::state).distinct().count() < WaveState.ALL.size()) {
      throw new BadInputException("the records have no run of beats with P, QRS and T marked");
    }
    progress.accept(examples.size() + " beats of " + records.size() + " records");
    List<Feature> features = select(examples, labels.unlimitedStays());
    progress.accept("selected " + features);
    var signal = LabelledSignal.join(examples.stream().map(e -> e.observed(features)).toList());
    var mixing = new SplittableRandom(seed);
    List<Emission> emissions = new ArrayList<>();
    List<Emission> onsets = new ArrayList<>();
    for (WaveState state : WaveState.ALL) {
      List<Segment> segments =
          signal.labels().segments().stream().filter(s -> s.state() == state).toList();
      int[] inside =
          segments.stream().flatMapToInt(s -> IntStream.range(s.from(), s.to())).toArray();
      emissions.add(MixtureFit.of(pick(inside, signal), COMPONENTS, mixing));
      int[] first =
          signal
              .labels()
              .onsets(state)
              .flatMap(i -> IntStream.of(i - 1, i, i + 1))
              .filter(i -> i >= 0 && i < signal.length())
              .toArray();
      onsets.add(MixtureFit.of(pick(first, signal), COMPONENTS, mixing));
    }
    return new HmmModel(features, emissions, onsets, labels.limitedStays());
  }

  private static List<Example> examplesOf(List<MarkedLead> leads, Random random) {
    List<Example> examples = new ArrayList<>();
    for (MarkedLead lead : leads) {
      for (int beat = 0; beat < lead.beats().size(); beat++) {
        int from = lead.beats().get(beat).rIndex() - Strip.R_INDEX;
        float[] microvolts = lead.cut(from, Strip.LENGTH);
        if (random.nextDouble() < INVERTED_SHARE) {
          for (int i = 0; i < microvolts.length; i++) {
            microvolts[i] = -microvolts[i];
          }
        }
        if (StripObservations.isLive(microvolts)) {
          examples.add(new Example(microvolts, StateLabels.of(lead, beat).cut(from, Strip.LENGTH)));
        }
      }
    }
    Collections.shuffle(examples, random);
    return examples.subList(0, Math.min(BEATS_A_RECORD, examples.size()));
  }

  private static List<Feature> select(List<Example> examples, List<StateDuration> stays) {
    List<Feature> candidates = new ArrayList<>(Feature.COEFFICIENTS);
    candidates.add(Feature.RAW);
    List<LabelledSignal> strips =
        examples.stream().limit(BEATS_FOR_SELECTION).map(e -> e.observed(candidates)).toList();
    List<Moments> states = LabelledSignal.join(strips).moments();
    List<Integer> chosen =
        StepwiseSelection.select(
            candidates.size(),
            MAX_FEATURES,
            trial -> strips.stream().mapToInt(s -> samplesRight(s, states, trial, stays)).sum());
    return Stream.concat(chosen.stream().map(candidates::get), EDGE_FEATURES.stream())
        .distinct()
        .toList();
  }

  private static int samplesRight(
      LabelledSignal strip,
      List<Moments> states,
      List<Integer> features,
      List<StateDuration> stays) {
    float[][] evidence = strip.logLikelihood(states, features);
    return strip.labels().agreement(Viterbi.decode(evidence, stays));
  }

  /** The observations at some indexes, thinned evenly if they are very many. */
  private static float[][] pick(int[] all, LabelledSignal signal) {
    int count = Math.min(all.length, SAMPLES_A_STATE);
    return Arrays.stream(signal.observations())
        .map(
            values -> {
              float[] picked = new float[count];
              for (int i = 0; i < count; i++) {
                picked[i] = values[all[(int) ((long) i * all.length / count)]];
              }
              return picked;
            })
        .toArray(float[][]::new);
  }
}
