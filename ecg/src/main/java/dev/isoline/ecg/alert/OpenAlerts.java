package dev.isoline.ecg.alert;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.StoredValues;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The alerts that are raised on a bed. It reports only changes. */
final class OpenAlerts {

  /** An open alert is updated each time its value has grown by this much. */
  private static final double WORSE_MILLIS = 20;

  /** An answered alert is also updated once it is this much worse than when it was answered. */
  private static final double ASK_AGAIN_MILLIS = 30;

  /** An alert says that it allows for a wide QRS when that takes off this much. */
  static final double NOTED_DISCOUNT_MILLIS = 5;

  /** What goes into every alert event made while one message is handled. */
  record Context(@Nullable Window evidence, long parameterVersion, Consumer<Message> next) {}

  /** A value against its limit, both in milliseconds. */
  record Reading(double value, double limit, boolean wideQrs, Alert.@Nullable Sign sign) {
    Reading(double value, double limit, boolean wideQrs) {
      this(value, limit, wideQrs, null);
    }

    /** How long something has lasted, against the limit of its kind. */
    static Reading lasting(long micros, Alert.Kind kind, Limits limits) {
      return new Reading(micros / 1000.0, kind.limit(limits), false);
    }

    Reading withValue(double other) {
      return new Reading(other, limit, wideQrs, sign);
    }
  }

  private static final class Open {
    final long raisedMicros;

    /** As it was last reported. */
    Reading reading;

    double latestValue;
    double answeredValue = Double.NaN;
    boolean acknowledged;

    Open(long raisedMicros, Reading reading) {
      this.raisedMicros = raisedMicros;
      this.reading = reading;
      latestValue = reading.value();
    }
  }

  private final Map<Alert.Kind, Open> open = new EnumMap<>(Alert.Kind.class);

  OpenAlerts() {}

  OpenAlerts(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      Alert.Kind kind = Alert.Kind.valueOf(in.readString());
      long raisedMicros = in.readLong();
      var alert =
          new Open(
              raisedMicros,
              new Reading(
                  in.readDouble(),
                  in.readDouble(),
                  in.readBoolean(),
                  in.version() == 1
                      ? null
                      : StoredValues.readOptional(in, StoredValues::readSign)));
      alert.acknowledged = in.readBoolean();
      if (in.version() > 1) {
        alert.latestValue = in.readDouble();
        alert.answeredValue = in.readDouble();
      }
      open.put(kind, alert);
    }
  }

  void save(StateWriter out) {
    out.writeInt(open.size());
    open.forEach(
        (kind, alert) -> {
          Reading reading = alert.reading;
          out.writeString(kind.name()).writeLong(alert.raisedMicros);
          out.writeDouble(reading.value())
              .writeDouble(reading.limit())
              .writeBoolean(reading.wideQrs());
          StoredValues.writeOptional(out, reading.sign(), StoredValues::writeSign);
          out.writeBoolean(alert.acknowledged)
              .writeDouble(alert.latestValue)
              .writeDouble(alert.answeredValue);
        });
  }

  boolean isOpen(Alert.Kind kind) {
    return open.containsKey(kind);
  }

  void raise(Alert.Kind kind, long micros, Reading reading, Context context) {
    if (!isOpen(kind)) {
      Open alert = new Open(micros, reading);
      open.put(kind, alert);
      report(kind, Alert.State.RAISED, micros, alert, reading, context);
    }
  }

  void updateIfWorse(Alert.Kind kind, long micros, Reading now, Context context) {
    Open alert = open.get(kind);
    if (alert == null) {
      return;
    }
    alert.latestValue = now.value();
    Alert.Sign known = alert.reading.sign();
    boolean graver =
        known != null && now.sign() != null && WarningSigns.isGraver(now.sign(), known);
    boolean asksAgain = now.value() >= alert.answeredValue + ASK_AGAIN_MILLIS;
    if (graver || asksAgain || now.value() >= alert.reading.value() + WORSE_MILLIS) {
      alert.reading =
          new Reading(now.value(), now.limit(), now.wideQrs(), graver ? now.sign() : known);
      alert.answeredValue = asksAgain ? Double.NaN : alert.answeredValue;
      alert.acknowledged = false;
      report(kind, Alert.State.UPDATED, micros, alert, alert.reading, context);
    }
  }

  /** The event has the value at the time of the answer. */
  void acknowledge(Message.Acknowledge command, long micros, Context context) {
    Open alert = open.get(command.kind());
    if (alert != null && alert.raisedMicros == command.raisedMicros() && !alert.acknowledged) {
      alert.acknowledged = true;
      alert.answeredValue = alert.latestValue;
      Reading now = alert.reading.withValue(alert.latestValue);
      report(command.kind(), Alert.State.ACKNOWLEDGED, micros, alert, now, context);
    }
  }

  /** Clears an alert if it is open, with the value that ended it or NaN. */
  void clear(Alert.Kind kind, long micros, double value, Context context) {
    Open alert = open.remove(kind);
    if (alert != null) {
      report(kind, Alert.State.CLEARED, micros, alert, alert.reading.withValue(value), context);
    }
  }

  void clearAll(long micros, Context context) {
    List.copyOf(open.keySet()).forEach(kind -> clear(kind, micros, Double.NaN, context));
  }

  private static void report(
      Alert.Kind kind,
      Alert.State state,
      long micros,
      Open alert,
      Reading reading,
      Context context) {
    Alert event =
        new Alert(
            kind,
            state,
            micros,
            alert.raisedMicros,
            reading.value(),
            reading.limit(),
            reading.wideQrs(),
            context.evidence(),
            context.parameterVersion(),
            kind.label(),
            reading.sign());
    context.next().accept(new Message.Measured(event));
  }
}
