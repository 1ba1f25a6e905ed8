package dev.isoline.ecg.internal.window;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/** The RR of about the last minute, because QT takes that long to follow a change of rate. */
final class SmoothedRr {

  /** Gives the beats the mean age that a plain 60 s average would. */
  private static final double TIME_CONSTANT_MILLIS = 30_000;

  /** A longer RR is a pause or lost beats, and says nothing of the rate. */
  private static final double LONGEST_RR_MILLIS = 3000;

  /** An odd beat may be an artefact, so its RRs count only when there is little else. */
  private static final double ODD_WEIGHT = 0.02;

  private double sum;
  private double weight;
  private boolean lastWasOdd;
  private boolean irregular;

  SmoothedRr() {}

  SmoothedRr(StateReader in) {
    sum = in.readDouble();
    weight = in.readDouble();
    lastWasOdd = in.readBoolean();
    irregular = in.version() > 1 && in.readBoolean();
  }

  void save(StateWriter out) {
    out.writeDouble(sum).writeDouble(weight).writeBoolean(lastWasOdd).writeBoolean(irregular);
  }

  void add(Beat beat) {
    boolean odd = beat.kind() == Beat.Kind.ECTOPIC || beat.kind() == Beat.Kind.UNKNOWN;
    if (!Double.isNaN(beat.rrMillis())) {
      double constant = irregular ? 2 * TIME_CONSTANT_MILLIS : TIME_CONSTANT_MILLIS;
      double kept = constant / (constant + beat.rrMillis());
      double share = odd || lastWasOdd ? ODD_WEIGHT : 1;
      share = beat.rrMillis() > LONGEST_RR_MILLIS ? 0 : share;
      sum = sum * kept + share * beat.rrMillis();
      weight = weight * kept + share;
    }
    lastWasOdd = odd;
  }

  /** In an irregular rhythm the mean is over twice as long. */
  void follow(Rhythm.Kind rhythm) {
    if (rhythm != Rhythm.Kind.UNKNOWN && rhythm != Rhythm.Kind.VENTRICULAR) {
      irregular = rhythm == Rhythm.Kind.IRREGULAR;
    }
  }

  /** NaN before the first RR. */
  double millis() {
    return sum / weight;
  }
}
