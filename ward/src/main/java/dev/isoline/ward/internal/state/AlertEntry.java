package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One alert's changes, folded. */
final class AlertEntry {

  private static final int MAX_STEPS = 200;

  /** A value that the topology reported, and when it arrived. */
  record Step(long at, double valueMillis, boolean graverSign) {}

  /** Where and when the alert was raised, or came by its gravest warning sign. */
  record Onset(String bed, long micros, long at) {}

  final String id;
  final String raisedIn;
  final long raisedAt;
  final Alert first;
  final List<Step> steps = new ArrayList<>();
  final String stayKey;
  String bed;
  Alert latest;
  Alert worst;
  Onset onset;
  @Nullable Measured evidence;
  @Nullable Long clearedAt;
  @Nullable String closedBy;
  long revision;

  AlertEntry(String id, String raisedIn, String stayKey, Alert first, long raisedAt) {
    this.id = id;
    this.raisedIn = raisedIn;
    this.stayKey = stayKey;
    this.raisedAt = raisedAt;
    bed = raisedIn;
    this.first = first.withoutEvidence();
    latest = this.first;
    worst = latest;
    onset = new Onset(raisedIn, first.raisedMicros(), raisedAt);
  }

  void accept(String inBed, Alert alert, @Nullable String closer, long arrivedAt) {
    boolean worse = alert.value() > worst.value();
    Window window = alert.evidence();
    if (window != null && (evidence == null || worse)) {
      evidence = new Measured(inBed, window, arrivedAt, -1);
    }
    // The topology changes an alert's sign only for a graver one.
    boolean graverSign = alert.sign() != null && !alert.sign().equals(worst.sign());
    worst = worse ? alert.withoutEvidence() : worst;
    if (graverSign) {
      worst = withSignOf(alert, worst);
      onset = new Onset(inBed, alert.timeMicros(), arrivedAt);
    }
    if (clearedAt == null) {
      bed = inBed;
      latest = alert.withoutEvidence();
      closedBy = closer;
      if (alert.state() == Alert.State.CLEARED) {
        clearedAt = arrivedAt;
      } else {
        steps.add(new Step(arrivedAt, alert.value(), graverSign));
      }
      if (steps.size() > MAX_STEPS) {
        steps.remove(1);
      }
    }
  }

  Alert.Kind kind() {
    return latest.kind();
  }

  boolean openAt(long at) {
    return clearedAt == null || clearedAt >= at;
  }

  /** When it first had a graver sign, or a value so much higher, than it had at a time. */
  OptionalLong worseSince(long at, double millis) {
    double then = Double.NaN;
    for (Step step : steps) {
      if (step.at <= at || Double.isNaN(then)) {
        then = step.valueMillis;
      } else if (step.graverSign || step.valueMillis >= then + millis) {
        return OptionalLong.of(step.at);
      }
    }
    return OptionalLong.empty();
  }

  private static Alert withSignOf(Alert signed, Alert alert) {
    return new Alert(
        alert.kind(),
        alert.state(),
        alert.timeMicros(),
        alert.raisedMicros(),
        alert.value(),
        alert.limit(),
        alert.wideQrs(),
        null,
        alert.parameterVersion(),
        alert.kindName(),
        signed.sign());
  }
}
