package dev.isoline.lab.scoring;

import dev.isoline.records.files.Annotation;
import dev.isoline.records.files.Annotations;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Every beat of a record, from its {@code .atr} file. Times are from the record's start.
 *
 * @param rMillis the beats, ascending
 * @param unscored ventricular flutter and fibrillation, where EC57 counts no beats
 */
public record BeatReference(double[] rMillis, List<Stretch> unscored) {

  /** What EC57 leaves a detector for learning at the start of a record. */
  public static final double LEARNING_SECONDS = 300;

  private static final String ANNOTATOR = "atr";

  /** From one time up to, not including, another. */
  public record Stretch(double fromMillis, double toMillis) {
    public boolean contains(double millis) {
      return millis >= fromMillis && millis < toMillis;
    }
  }

  static boolean exists(Path record) {
    return WaveReference.exists(record, ANNOTATOR);
  }

  static BeatReference read(Path record, double rateHz) {
    List<Annotation> annotations = Annotations.read(record, ANNOTATOR);
    double[] starts =
        times(annotations.stream().filter(a -> a.symbol().equals("[")).toList(), rateHz);
    double[] ends =
        times(annotations.stream().filter(a -> a.symbol().equals("]")).toList(), rateHz);
    List<Stretch> unscored = new ArrayList<>();
    for (int i = 0; i < starts.length && i <= ends.length; i++) {
      unscored.add(new Stretch(starts[i], i < ends.length ? ends[i] : Double.POSITIVE_INFINITY));
    }
    double[] beats = times(annotations.stream().filter(Annotation::isBeat).toList(), rateHz);
    return new BeatReference(beats, List.copyOf(unscored));
  }

  /** Scores detections by the EC57 rules: after the first five minutes, within 150 ms. */
  public DetectionScore score(double[] foundMillis) {
    return score(foundMillis, new Stretch(LEARNING_SECONDS * 1000, Double.POSITIVE_INFINITY));
  }

  /** Scores the detections and beats of one stretch only, within 150 ms. */
  public DetectionScore score(double[] foundMillis, Stretch scored) {
    return DetectionScore.match(
        within(rMillis, scored), within(foundMillis, scored), RecordErrors.WINDOW_MILLIS);
  }

  private double[] within(double[] millis, Stretch scored) {
    return Arrays.stream(millis)
        .filter(t -> scored.contains(t) && !isUnscored(t))
        .sorted()
        .toArray();
  }

  private boolean isUnscored(double millis) {
    for (Stretch stretch : unscored) {
      if (stretch.contains(millis)) {
        return true;
      }
    }
    return false;
  }

  private static double[] times(List<Annotation> annotations, double rateHz) {
    return annotations.stream().mapToDouble(a -> a.sample() * 1000 / rateHz).toArray();
  }
}
