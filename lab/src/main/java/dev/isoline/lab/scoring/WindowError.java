package dev.isoline.lab.scoring;

import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Statistics;
import java.util.ArrayList;
import java.util.List;

/**
 * One interval of one window, against the median of the beats marked in that window. Alerts are
 * judged on windows, not on single beats.
 *
 * @param errorMillis long is positive; NaN if the window gave no value
 * @param spreadMillis the ± that the window gave
 */
public record WindowError(Interval interval, double errorMillis, double spreadMillis) {
  /** An error over this could change what a clinician does. */
  public static final double GROSS_MILLIS = 40;

  private static final int FEWEST_MARKED_BEATS = 3;

  /** The errors of every interval that is marked on three or more beats of a window. */
  public static List<WindowError> of(List<MarkedBeat> reference, List<Window> windows) {
    List<WindowError> errors = new ArrayList<>();
    for (Window window : windows) {
      for (Interval interval : Interval.ALL) {
        double[] marked =
            Statistics.present(
                reference.stream()
                    .filter(beat -> beat.isWithin(window.startMicros(), window.endMicros(), 0))
                    .mapToDouble(beat -> interval.of(beat.marks()))
                    .toArray());
        if (marked.length >= FEWEST_MARKED_BEATS) {
          errors.add(of(interval, window, Statistics.median(marked)));
        }
      }
    }
    return errors;
  }

  private static WindowError of(Interval interval, Window window, double truth) {
    return switch (interval) {
      case PR -> new WindowError(interval, window.prMillis() - truth, window.prSpreadMillis());
      case QRS -> new WindowError(interval, window.qrsMillis() - truth, Double.NaN);
      case QT -> new WindowError(interval, window.qtMillis() - truth, window.qtSpreadMillis());
    };
  }
}
