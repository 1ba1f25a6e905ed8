package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.tuning.PooledError;
import dev.isoline.lab.tuning.Sample;
import dev.isoline.lab.tuning.Trials;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** One test patient's pooled error under both sets, and the groups that the patient is in. */
record PatientScore(Set<String> groups, double championMillis, double challengerMillis) {

  private static final double WIDE_QRS_MILLIS = 120;
  private static final double LONG_QT_MILLIS = 480;
  private static final double LONG_PR_MILLIS = 200;
  private static final double FAST_RR_MILLIS = 600;
  private static final double SLOW_RR_MILLIS = 1200;

  static List<PatientScore> of(
      List<Sample> samples, ParameterSet champion, ParameterSet challenger, Models models) {
    return samples.stream()
        .collect(Collectors.groupingBy(Sample::patient, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            own ->
                new PatientScore(
                    groups(own), error(own, champion, models), error(own, challenger, models)))
        .toList();
  }

  double gainMillis() {
    return championMillis - challengerMillis;
  }

  static double error(List<Sample> samples, ParameterSet set, Models models) {
    return PooledError.of(Trials.measure(samples, set, models), Point.ALL).meanMillis();
  }

  /** By the true marks, so that no set can change who is in a group. */
  private static Set<String> groups(List<Sample> samples) {
    Set<String> groups = new TreeSet<>();
    samples.forEach(sample -> groups.add("from " + sample.group()));
    List<Sample.Marked> beats =
        samples.stream().flatMap(sample -> sample.marked().stream()).toList();
    double rr =
        Statistics.median(
            beats.stream().mapToDouble(beat -> beat.strip().rrBeforeMillis()).toArray());
    double pr = median(beats, Interval.PR);
    addIf(groups, "with a wide QRS", median(beats, Interval.QRS) >= WIDE_QRS_MILLIS);
    addIf(groups, "with a long QT", median(beats, Interval.QT) >= LONG_QT_MILLIS);
    addIf(groups, "with a long PR", pr > LONG_PR_MILLIS);
    addIf(groups, "with no P wave", Double.isNaN(pr));
    addIf(groups, "with a fast rate", rr < FAST_RR_MILLIS);
    addIf(groups, "with a slow rate", rr > SLOW_RR_MILLIS);
    return groups;
  }

  private static double median(List<Sample.Marked> beats, Interval interval) {
    return Statistics.median(
        beats.stream().mapToDouble(beat -> interval.of(beat.marks())).toArray());
  }

  private static void addIf(Set<String> groups, String group, boolean member) {
    if (member) {
      groups.add(group);
    }
  }
}
