package dev.isoline.ecg.beat;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The shape and pace of the patient's conducted beats as last seen. A ventricular rhythm that fills
 * a whole window is told by comparing it with these.
 */
final class UsualQrs {

  /** A lead is quiet under this share of its QRS. */
  private static final double QUIET_SHARE = 0.5;

  private static final double ALWAYS_QUIET_MICROVOLTS = 100;
  private static final double QUIET_BEFORE_ANY_BEAT_MICROVOLTS = 300;

  private static final double FASTEST_RR_MILLIS = 430;
  private static final double SAME = 0.92;

  private @Nullable QrsShape shape;
  private double rrMillis = Double.NaN;

  UsualQrs() {}

  UsualQrs(StateReader in) {
    float[][] slopes = new float[in.readInt()][];
    Arrays.setAll(slopes, lead -> in.readFloats());
    shape = slopes.length == 0 ? null : new QrsShape(slopes);
    rrMillis = in.readDouble();
  }

  void save(StateWriter out) {
    float[][] slopes = shape == null ? new float[0][] : shape.slopes();
    out.writeInt(slopes.length);
    Arrays.stream(slopes).forEach(out::writeFloats);
    out.writeDouble(rrMillis);
  }

  void learn(QrsShape seen, double seenRrMillis) {
    shape = seen;
    rrMillis = seenRrMillis;
  }

  @Nullable QrsShape shape() {
    return shape;
  }

  double rrMillis() {
    return rrMillis;
  }

  /** Whether some lead shows these beats going on through a stretch, at a rate under 140 bpm. */
  boolean goesOnIn(SampleBuffer signal, long from, long to) {
    if (shape == null || rrMillis < FASTEST_RR_MILLIS) {
      return false;
    }
    int[] found = new int[signal.leadCount()];
    for (long index = from; index < to; index += 2 * QrsShape.FARTHEST_SHIFT) {
      QrsShape here = QrsShape.at(signal, index);
      for (int lead = 0; lead < found.length; lead++) {
        found[lead] += shape.bestLikeness(lead, here) >= SAME ? 1 : 0;
      }
    }
    double expected = (to - from) * Strip.MILLIS_PER_SAMPLE / rrMillis;
    return Arrays.stream(found)
        .anyMatch(count -> count >= 2 && count >= 0.75 * expected && count <= 1.4 * expected);
  }

  /** A stretch of this lead that spans less than this holds no QRS. */
  double quietMicrovolts(int lead) {
    return shape == null
        ? QUIET_BEFORE_ANY_BEAT_MICROVOLTS
        : Math.max(ALWAYS_QUIET_MICROVOLTS, QUIET_SHARE * shape.microvolts(lead));
  }
}
