package dev.isoline.lab.scoring;

import dev.isoline.ecg.stage.Statistics;
import dev.isoline.records.files.Annotation;
import dev.isoline.records.files.Annotations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Reads the wave marks of a WFDB record, which is named by its path without an ending. */
public final class WaveReference {

  private static final String FIRST_CARDIOLOGIST = "q1c";
  private static final List<String> LEAD_ANNOTATORS =
      List.of("i", "ii", "iii", "avr", "avl", "avf", "v1", "v2", "v3", "v4", "v5", "v6");
  private static final int LEADS_FOR_A_MEDIAN = 6;
  private static final double LONGEST_P_TO_R_MILLIS = 500;
  private static final double LONGEST_R_TO_T_MILLIS = 800;

  private WaveReference() {}

  /**
   * The {@code .q1c} marks where there are any; otherwise the median over the twelve leads' marks,
   * for waves marked in at least six. Empty if the record has neither.
   */
  public static List<MarkedBeat> read(Path record, double rateHz) {
    if (exists(record, FIRST_CARDIOLOGIST)) {
      return read(record, rateHz, FIRST_CARDIOLOGIST);
    }
    List<MarkedBeat> every = new ArrayList<>();
    LEAD_ANNOTATORS.forEach(lead -> every.addAll(read(record, rateHz, lead)));
    every.sort(Comparator.comparingDouble(MarkedBeat::rMillis));
    List<MarkedBeat> medians = new ArrayList<>();
    for (int from = 0, to = 0; from < every.size(); from = to) {
      double last = every.get(from).rMillis() + RecordErrors.WINDOW_MILLIS;
      while (to < every.size() && every.get(to).rMillis() <= last) {
        to++;
      }
      if (to - from >= LEADS_FOR_A_MEDIAN) {
        medians.add(median(every.subList(from, to)));
      }
    }
    return List.copyOf(medians);
  }

  /** One annotator's marks; empty if there is no such file. */
  public static List<MarkedBeat> read(Path record, double rateHz, String annotator) {
    return exists(record, annotator)
        ? group(Annotations.read(record, annotator), rateHz)
        : List.of();
  }

  static boolean isMarkedByLead(Path record) {
    return LEAD_ANNOTATORS.stream().anyMatch(lead -> exists(record, lead));
  }

  static boolean exists(Path record, String annotator) {
    return Files.exists(Annotations.file(record, annotator));
  }

  /** Groups runs of '(', peak, ')' into beats. */
  static List<MarkedBeat> group(List<Annotation> annotations, double rateHz) {
    List<Double> rMillis = new ArrayList<>();
    List<double[]> beats = new ArrayList<>();
    double[] next = unmarked();
    for (int i = 0; i < annotations.size(); i++) {
      String symbol = annotations.get(i).symbol();
      double time = annotations.get(i).sample() * 1000 / rateHz;
      double onset = edgeMillis(annotations, i - 1, "(", rateHz);
      double end = edgeMillis(annotations, i + 1, ")", rateHz);
      if (symbol.equals("p")) {
        next[Point.P_ON.ordinal()] = onset;
        next[Point.P_PEAK.ordinal()] = time;
        next[Point.P_OFF.ordinal()] = end;
      } else if (annotations.get(i).isBeat()) {
        double[] beat =
            time - next[Point.P_PEAK.ordinal()] < LONGEST_P_TO_R_MILLIS ? next : unmarked();
        beat[Point.QRS_ON.ordinal()] = onset;
        beat[Point.QRS_OFF.ordinal()] = end;
        rMillis.add(time);
        beats.add(beat);
        next = unmarked();
      } else if (symbol.equals("t")
          && !beats.isEmpty()
          && time - rMillis.get(beats.size() - 1) < LONGEST_R_TO_T_MILLIS) {
        // A biphasic T has two peaks: the first peak counts, and the last end.
        double[] beat = beats.get(beats.size() - 1);
        if (Double.isNaN(beat[Point.T_PEAK.ordinal()])) {
          beat[Point.T_PEAK.ordinal()] = time;
        }
        if (!Double.isNaN(end)) {
          beat[Point.T_OFF.ordinal()] = end;
        }
      }
    }
    List<MarkedBeat> marked = new ArrayList<>();
    for (int i = 0; i < beats.size(); i++) {
      marked.add(MarkedBeat.at(rMillis.get(i), beats.get(i)));
    }
    return List.copyOf(marked);
  }

  private static double edgeMillis(List<Annotation> all, int index, String edge, double rateHz) {
    return index >= 0 && index < all.size() && all.get(index).symbol().equals(edge)
        ? all.get(index).sample() * 1000 / rateHz
        : Double.NaN;
  }

  private static double[] unmarked() {
    double[] millis = new double[Point.ALL.size()];
    Arrays.fill(millis, Double.NaN);
    return millis;
  }

  private static MarkedBeat median(List<MarkedBeat> leads) {
    return MarkedBeat.at(
        median(leads, MarkedBeat::rMillis),
        Point.ALL.stream().mapToDouble(p -> median(leads, beat -> beat.millis(p))).toArray());
  }

  private static double median(List<MarkedBeat> leads, ToDoubleFunction<MarkedBeat> time) {
    double[] times = Statistics.present(leads.stream().mapToDouble(time).toArray());
    return times.length >= LEADS_FOR_A_MEDIAN ? Statistics.median(times) : Double.NaN;
  }
}
