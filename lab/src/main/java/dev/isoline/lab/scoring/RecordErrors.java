package dev.isoline.lab.scoring;

import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** How far an engine's marks lie from the reference marks of one record. Late is positive. */
public final class RecordErrors {

  /** Two beats, or two marks, further apart than this are not the same one. */
  public static final double WINDOW_MILLIS = 150;

  private final List<MarkedBeat> reference;

  /** By point and reference beat; NaN where either side has no mark. */
  private final double[][] errors;

  private final int[] marked = new int[Point.ALL.size()];
  private final int[] unmarkedButFound = new int[Point.ALL.size()];
  private int pWavesInFirstAnswer;

  /** Scores one answer, whose beats are ascending. */
  public static RecordErrors of(List<MarkedBeat> reference, List<MarkedBeat> found) {
    return new RecordErrors(reference, List.of(found));
  }

  /**
   * Scores by the papers' rule: of several answers, one a lead, each mark takes the nearest. That
   * needs the reference, so it gives no figure for the product.
   */
  public static RecordErrors bestOf(List<MarkedBeat> reference, List<List<MarkedBeat>> answers) {
    return new RecordErrors(reference, answers);
  }

  private RecordErrors(List<MarkedBeat> reference, List<List<MarkedBeat>> answers) {
    this.reference = reference;
    errors = new double[Point.ALL.size()][reference.size()];
    for (double[] row : errors) {
      Arrays.fill(row, Double.NaN);
    }
    for (int beat = 0; beat < reference.size(); beat++) {
      compare(beat, answers);
    }
  }

  private void compare(int index, List<List<MarkedBeat>> answers) {
    MarkedBeat truth = reference.get(index);
    int[] answersWithPoint = new int[errors.length];
    for (int answer = 0; answer < answers.size(); answer++) {
      MarkedBeat partner = partner(truth, answers.get(answer)).orElse(null);
      if (partner == null) {
        continue;
      }
      pWavesInFirstAnswer += answer == 0 && partner.has(Point.P_PEAK) ? 1 : 0;
      for (Point point : Point.ALL) {
        if (partner.has(point)) {
          answersWithPoint[point.ordinal()]++;
          double error = partner.millis(point) - truth.millis(point);
          if (!(Math.abs(errors[point.ordinal()][index]) <= Math.abs(error))) {
            errors[point.ordinal()][index] = error;
          }
        }
      }
    }
    for (Point point : Point.ALL) {
      if (truth.has(point)) {
        marked[point.ordinal()]++;
      } else if (answersWithPoint[point.ordinal()] == answers.size()) {
        unmarkedButFound[point.ordinal()]++;
      }
    }
  }

  /** The nearest of ascending beats, if it lies within the window. */
  public static Optional<MarkedBeat> partner(MarkedBeat beat, List<MarkedBeat> found) {
    int low = 0;
    int high = found.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (found.get(middle).rMillis() < beat.rMillis()) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    double before = low > 0 ? beat.rMillis() - found.get(low - 1).rMillis() : Double.MAX_VALUE;
    double after =
        low < found.size() ? found.get(low).rMillis() - beat.rMillis() : Double.MAX_VALUE;
    return Math.min(before, after) <= WINDOW_MILLIS
        ? Optional.of(found.get(before <= after ? low - 1 : low))
        : Optional.empty();
  }

  public List<MarkedBeat> reference() {
    return reference;
  }

  /** The errors in milliseconds of the marks that were found within the window. */
  public double[] errors(Point point) {
    double[] found = new double[reference.size()];
    int count = 0;
    for (double error : errors[point.ordinal()]) {
      if (Math.abs(error) <= WINDOW_MILLIS) {
        found[count++] = error;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** The errors of an interval, with no window: a gross error reaches the clinician. */
  public double[] errors(Interval interval) {
    double[] all = new double[reference.size()];
    Arrays.setAll(all, beat -> error(interval, beat));
    return Statistics.present(all);
  }

  /** The error on one reference beat, however large; NaN if either side lacks the mark. */
  public double error(Point point, int beat) {
    return errors[point.ordinal()][beat];
  }

  /** The error on one reference beat; NaN if either side lacks the interval. */
  public double error(Interval interval, int beat) {
    return errors[interval.end().ordinal()][beat] - errors[interval.start().ordinal()][beat];
  }

  /** The error of the record as a whole; NaN if the interval was never measured. */
  public double medianError(Interval interval) {
    return Statistics.median(errors(interval));
  }

  /** How many reference beats have this mark. */
  public int marked(Point point) {
    return marked[point.ordinal()];
  }

  public int marked(Interval interval) {
    return (int) reference.stream().filter(b -> !Double.isNaN(interval.of(b.marks()))).count();
  }

  /** On how many reference beats without this mark every answer has one. */
  public int unmarkedButFound(Point point) {
    return unmarkedButFound[point.ordinal()];
  }

  int pWavesInFirstAnswer() {
    return pWavesInFirstAnswer;
  }
}
