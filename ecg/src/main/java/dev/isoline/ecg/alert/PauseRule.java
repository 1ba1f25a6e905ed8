package dev.isoline.ecg.alert;

import dev.isoline.ecg.Alert.Kind;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.OpenAlerts.Context;
import dev.isoline.ecg.alert.OpenAlerts.Reading;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * Raises {@code no_beats}. A single pause clears with the next beat. Pauses that keep coming are
 * one alert, which is raised anew as soon as one lasts clearly longer than those before it.
 */
final class PauseRule {

  /** Pauses this close belong together. */
  private static final long TOGETHER_MICROS = 300_000_000;

  private static final long LONGER_MICROS = 2_000_000;

  private final OpenAlerts alerts;

  /** The longest pause that has ended, of those that belong together; 0 if there is none. */
  private long longestMicros;

  private long calmMicros;

  /** Whether the alert was raised for the pause that is going on. */
  private boolean raised;

  PauseRule(OpenAlerts alerts) {
    this.alerts = alerts;
    raised = alerts.isOpen(Kind.NO_BEATS);
  }

  PauseRule(StateReader in, OpenAlerts alerts) {
    this.alerts = alerts;
    longestMicros = in.readLong();
    calmMicros = in.readLong();
    raised = in.readBoolean();
  }

  void save(StateWriter out) {
    out.writeLong(longestMicros).writeLong(calmMicros).writeBoolean(raised);
  }

  void judge(Message.Pause pause, Limits limits, Context context) {
    long micros = pause.toMicros() - pause.fromMicros();
    long limitMicros = limits.noBeatsSeconds() * 1_000_000L;
    boolean tooLong = micros >= limitMicros;
    boolean open = alerts.isOpen(Kind.NO_BEATS);
    long dueMicros = open ? Math.max(limitMicros, longestMicros + LONGER_MICROS) : limitMicros;
    if (micros >= dueMicros && !(open && raised)) {
      long at = pause.fromMicros() + dueMicros;
      alerts.clear(Kind.NO_BEATS, at, longestMicros / 1000.0, context);
      alerts.raise(Kind.NO_BEATS, at, Reading.lasting(micros, Kind.NO_BEATS, limits), context);
      raised = true;
    }
    calmMicros = tooLong ? 0 : calmMicros;
    if (pause.over()) {
      // After a long standstill the next one must not have to last as long to be heard of.
      if (longestMicros == 0 || micros > 2 * limitMicros) {
        alerts.clear(Kind.NO_BEATS, pause.toMicros(), micros / 1000.0, context);
      }
      longestMicros =
          tooLong ? Math.min(2 * limitMicros, Math.max(longestMicros, micros)) : longestMicros;
      raised = false;
    }
  }

  void judge(Window window, Context context) {
    calmMicros += window.endMicros() - window.startMicros();
    if (calmMicros >= TOGETHER_MICROS && !raised) {
      alerts.clear(Kind.NO_BEATS, window.endMicros(), longestMicros / 1000.0, context);
      longestMicros = 0;
    }
  }
}
