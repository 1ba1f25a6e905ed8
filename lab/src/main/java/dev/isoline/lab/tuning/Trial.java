package dev.isoline.lab.tuning;

import dev.isoline.ecg.ParameterSet;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
import java.util.List;

/** A sample made ready for one engine, so that many sets can be tried on it cheaply. */
public record Trial(Sample sample, Marker marker) {

  /** Marks a sample. Any thread may ask. */
  public interface Marker {
    /** The errors under a set. Marks that are not among the points may be left out. */
    RecordErrors errors(ParameterSet set, List<Point> points);
  }

  /** The errors of all marks, trial by trial. */
  public static List<RecordErrors> errors(List<Trial> trials, ParameterSet set) {
    return trials.stream().map(trial -> trial.marker().errors(set, Point.ALL)).toList();
  }
}
