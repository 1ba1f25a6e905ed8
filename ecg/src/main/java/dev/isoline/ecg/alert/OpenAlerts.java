package dev.isoline.ecg.alert;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The alerts that are raised on a bed. It reports only changes. */
final class OpenAlerts {

  /** An open alert is updated each time its value has grown by this much. */
  private static final double WORSE_MILLIS = 20;

  /** What goes into every alert event made while one message is handled. */
  record Context(@Nullable Window evidence, long parameterVersion, Consumer<Message> next) {}

  /** A value against its limit, both in milliseconds. */
  record Reading(double value, double limit, boolean wideQrs) {}

  private record Open(long raisedMicros, Reading reading, boolean acknowledged) {}

  private final Map<Alert.Kind, Open> open = new EnumMap<>(Alert.Kind.class);

  OpenAlerts() {}

  OpenAlerts(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      Alert.Kind kind = Alert.Kind.valueOf(in.readString());
      long raisedMicros = in.readLong();
      Reading reading = new Reading(in.readDouble(), in.readDouble(), in.readBoolean());
      open.put(kind, new Open(raisedMicros, reading, in.readBoolean()));
    }
  }

  void save(StateWriter out) {
    out.writeInt(open.size());
    open.forEach(
        (kind, alert) ->
            out.writeString(kind.name())
                .writeLong(alert.raisedMicros())
                .writeDouble(alert.reading().value())
                .writeDouble(alert.reading().limit())
                .writeBoolean(alert.reading().wideQrs())
                .writeBoolean(alert.acknowledged()));
  }

  void raise(Alert.Kind kind, long micros, Reading reading, Context context) {
    if (!open.containsKey(kind)) {
      Open alert = new Open(micros, reading, false);
      open.put(kind, alert);
      report(kind, Alert.State.RAISED, micros, alert, context);
    }
  }

  void updateIfWorse(Alert.Kind kind, long micros, Reading reading, Context context) {
    Open old = open.get(kind);
    if (old != null && reading.value() >= old.reading().value() + WORSE_MILLIS) {
      Open alert = new Open(old.raisedMicros(), reading, false);
      open.put(kind, alert);
      report(kind, Alert.State.UPDATED, micros, alert, context);
    }
  }

  void acknowledge(Message.Acknowledge command, long micros, Context context) {
    Open old = open.get(command.kind());
    if (old != null && old.raisedMicros() == command.raisedMicros() && !old.acknowledged()) {
      open.put(command.kind(), new Open(old.raisedMicros(), old.reading(), true));
      report(command.kind(), Alert.State.ACKNOWLEDGED, micros, old, context);
    }
  }

  /** Clears an alert if it is open, with the value that ended it or NaN. */
  void clear(Alert.Kind kind, long micros, double value, Context context) {
    Open old = open.remove(kind);
    if (old != null) {
      Reading last = new Reading(value, old.reading().limit(), old.reading().wideQrs());
      report(kind, Alert.State.CLEARED, micros, new Open(old.raisedMicros(), last, false), context);
    }
  }

  void clearAll(long micros, Context context) {
    List.copyOf(open.keySet()).forEach(kind -> clear(kind, micros, Double.NaN, context));
  }

  private static void report(
      Alert.Kind kind, Alert.State state, long micros, Open alert, Context context) {
    Reading reading = alert.reading();
    Alert event =
        new Alert(
            kind,
            state,
            micros,
            alert.raisedMicros(),
            reading.value(),
            reading.limit(),
            reading.wideQrs(),
            context.evidence(),
            context.parameterVersion());
    context.next().accept(new Message.Measured(event));
  }
}
