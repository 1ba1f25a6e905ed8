package dev.isoline.lab.tuning;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Parameter;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.Engines;
import dev.isoline.ecg.engine.Delineator;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.wavelet.TransformedStrip;
import dev.isoline.ecg.wavelet.WaveSearch;
import dev.isoline.ecg.wavelet.WaveletSettings;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The ways to try sets on a sample. They differ in what they compute only once. */
public final class Trials {

  private record Prepared<T>(double rMillis, T work) {}

  private Trials() {}

  /** The errors of a set on each sample, by the stream's own path. */
  public static List<RecordErrors> measure(List<Sample> samples, ParameterSet set) {
    return measure(samples, set, Models.SHIPPED);
  }

  public static List<RecordErrors> measure(List<Sample> samples, ParameterSet set, Models models) {
    Delineator delineator = Engines.delineator(set, models);
    return Trial.errors(samples.stream().map(sample -> uncached(sample, delineator)).toList(), set);
  }

  /** Nothing is kept: every set takes the stream's own path. */
  public static Trial uncached(Sample sample, Delineator delineator) {
    List<List<Prepared<Strip>>> views = prepare(sample, strip -> strip);
    return new Trial(
        sample, (set, points) -> score(sample, views, strip -> delineator.delineate(strip, set)));
  }

  /** The wavelet transforms are kept, and only the waves that are asked for are searched. */
  public static Trial transformed(Sample sample) {
    List<List<Prepared<TransformedStrip>>> views = prepare(sample, TransformedStrip::of);
    return new Trial(
        sample,
        (set, points) -> {
          WaveletSettings settings = new WaveletSettings(set);
          WaveSearch search = new WaveSearch();
          boolean withP = points.contains(Point.P_ON);
          boolean withT = points.contains(Point.T_OFF);
          return score(sample, views, strip -> search.find(strip, settings, withP, withT));
        });
  }

  /** The marks under a base set are kept, for sets that differ from it only in these shifts. */
  public static Trial shifted(
      Sample sample, Delineator delineator, ParameterSet base, Map<Point, Parameter> shifts) {
    List<List<Prepared<Marks>>> views = prepare(sample, strip -> delineator.delineate(strip, base));
    return new Trial(
        sample,
        (set, points) -> {
          double[] change = new double[Point.ALL.size()];
          shifts.forEach(
              (point, shift) -> change[point.ordinal()] = set.get(shift) - base.get(shift));
          return score(sample, views, marks -> plus(marks, change));
        });
  }

  private static Marks plus(Marks marks, double[] change) {
    double[] millis = marks.toArray();
    for (int i = 0; i < millis.length; i++) {
      millis[i] += change[i];
    }
    return Marks.of(millis);
  }

  private static <T> List<List<Prepared<T>>> prepare(Sample sample, Function<Strip, T> work) {
    return sample.views().stream()
        .map(
            view ->
                view.stream()
                    .map(cut -> new Prepared<>(cut.rMillis(), work.apply(cut.strip())))
                    .toList())
        .toList();
  }

  private static <T> RecordErrors score(
      Sample sample, List<List<Prepared<T>>> views, Function<T, Marks> marks) {
    List<List<MarkedBeat>> answers = new ArrayList<>(views.size());
    for (List<Prepared<T>> view : views) {
      List<MarkedBeat> answer = new ArrayList<>(view.size());
      for (Prepared<T> beat : view) {
        answer.add(new MarkedBeat(beat.rMillis(), marks.apply(beat.work())));
      }
      answers.add(answer);
    }
    return RecordErrors.bestOf(sample.reference(), answers);
  }
}
