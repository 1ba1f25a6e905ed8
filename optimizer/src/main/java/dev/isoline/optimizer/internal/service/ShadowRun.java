package dev.isoline.optimizer.internal.service;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.beat.Engines;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Statistics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Champion and challenger side by side on the beats of live beds, with no effect on any result.
 * Those beats have no true marks, so it looks for harm only: QTs lost, jumps, and long QTs hidden.
 */
final class ShadowRun {

  /** What the live beds say of a challenger. */
  enum Finding {
    HARMLESS,
    /** The beds cannot tell whether it is right, so a person must. */
    DOUBTFUL,
    HARMFUL
  }

  record Report(Finding finding, String reason, Map<String, Double> scores) {}

  private record Pair(double championQt, double challengerQt, double rrMillis) {}

  static final int MAX_BEDS = 100;

  private static final int FEWEST_WINDOWS = 8;
  private static final double JUMP_MILLIS = 20;
  private static final double MOST_LOST_PERCENT = 2;
  private static final double MOST_NEW_JUMPS_PERCENT = 2;

  private final ToDoubleFunction<Strip> champion;
  private final ToDoubleFunction<Strip> challenger;
  private final Map<String, List<Pair>> beds = new HashMap<>();

  /** Each function gives a beat's QT in milliseconds, or NaN. */
  ShadowRun(ToDoubleFunction<Strip> champion, ToDoubleFunction<Strip> challenger) {
    this.champion = champion;
    this.challenger = challenger;
  }

  static ToDoubleFunction<Strip> qt(ParameterSet set, Models models) {
    var delineator = Engines.delineator(set, models);
    return strip -> delineator.delineate(strip, set).qtMillis();
  }

  void accept(String stay, Window window) {
    AveragedBeat beat = window.averaged();
    if (beat != null
        && window.status() == Window.Status.OK
        && (beds.size() < MAX_BEDS || beds.containsKey(stay))) {
      Strip strip = beat.strip();
      beds.computeIfAbsent(stay, any -> new ArrayList<>())
          .add(
              new Pair(
                  champion.applyAsDouble(strip),
                  challenger.applyAsDouble(strip),
                  window.rrMillis()));
    }
  }

  Report report() {
    int windows = beds.values().stream().mapToInt(List::size).sum();
    if (windows < FEWEST_WINDOWS) {
      return new Report(Finding.DOUBTFUL, "No live bed was there to try it on.", Map.of());
    }
    double lost = 100.0 * (given(Pair::championQt) - given(Pair::challengerQt)) / windows;
    double newJumps = 100.0 * (jumps(Pair::challengerQt) - jumps(Pair::championQt)) / windows;
    long hidden = beds.values().stream().filter(ShadowRun::hidesALongQt).count();
    Finding finding = Finding.HARMFUL;
    String found;
    if (lost > MOST_LOST_PERCENT) {
      found = String.format(Locale.ROOT, "it loses the QT in %.0f %% of them", lost);
    } else if (newJumps > MOST_NEW_JUMPS_PERCENT) {
      found = String.format(Locale.ROOT, "it jumps in %.0f %% more of them", newJumps);
    } else if (hidden > 0) {
      finding = Finding.DOUBTFUL;
      found = "it brings a long QTc under the limit in " + hidden + " of those beds";
    } else {
      finding = Finding.HARMLESS;
      found = "no harm";
    }
    return new Report(
        finding,
        "In shadow on %d windows of %d live beds: %s.".formatted(windows, beds.size(), found),
        Map.of(
            "shadow_windows", (double) windows,
            "shadow_lost_percent", lost,
            "shadow_new_jumps_percent", newJumps));
  }

  private long given(ToDoubleFunction<Pair> qt) {
    return beds.values().stream()
        .flatMap(List::stream)
        .mapToDouble(qt)
        .filter(Double::isFinite)
        .count();
  }

  private int jumps(ToDoubleFunction<Pair> qt) {
    int jumps = 0;
    for (List<Pair> bed : beds.values()) {
      for (int i = 1; i < bed.size(); i++) {
        double step = qt.applyAsDouble(bed.get(i)) - qt.applyAsDouble(bed.get(i - 1));
        jumps += Math.abs(step) > JUMP_MILLIS ? 1 : 0;
      }
    }
    return jumps;
  }

  private static boolean hidesALongQt(List<Pair> bed) {
    double limit = Limits.DEFAULT.qtcHighMillis();
    return medianQtc(bed, Pair::championQt) > limit && medianQtc(bed, Pair::challengerQt) <= limit;
  }

  private static double medianQtc(List<Pair> bed, ToDoubleFunction<Pair> qt) {
    return Statistics.median(
        bed.stream()
            .mapToDouble(
                pair -> QtcFormula.FRIDERICIA.correct(qt.applyAsDouble(pair), pair.rrMillis()))
            .toArray());
  }
}
