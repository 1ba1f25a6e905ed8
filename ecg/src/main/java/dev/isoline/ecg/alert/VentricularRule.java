package dev.isoline.ecg.alert;

import dev.isoline.ecg.Alert.Kind;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.OpenAlerts.Context;
import dev.isoline.ecg.alert.OpenAlerts.Reading;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * Joins stretches of ventricular rhythm, and raises {@code ventricular_rhythm} when they have
 * lasted. Only a minute of another rhythm clears it: noise or a flat line says nothing of the
 * patient.
 */
final class VentricularRule {

  /** A shorter break does not end a ventricular rhythm. */
  private static final long BREAK_MICROS = 1_500_000;

  private static final long CLEAR_AFTER_MICROS = 60_000_000;

  private final OpenAlerts alerts;
  private long fromMicros;
  private long toMicros;
  private long otherRhythmMicros;

  VentricularRule(OpenAlerts alerts) {
    this.alerts = alerts;
  }

  VentricularRule(StateReader in, OpenAlerts alerts) {
    this.alerts = alerts;
    fromMicros = in.readLong();
    toMicros = in.readLong();
    otherRhythmMicros = in.readLong();
  }

  void save(StateWriter out) {
    out.writeLong(fromMicros).writeLong(toMicros).writeLong(otherRhythmMicros);
  }

  void add(Message.Ventricular run, Limits limits, Context context) {
    boolean joins =
        toMicros > fromMicros
            && run.fromMicros() <= toMicros + BREAK_MICROS
            && run.toMicros() >= fromMicros - BREAK_MICROS;
    fromMicros = joins ? Math.min(fromMicros, run.fromMicros()) : run.fromMicros();
    toMicros = joins ? Math.max(toMicros, run.toMicros()) : run.toMicros();
    otherRhythmMicros = 0;
    var reading = Reading.lasting(toMicros - fromMicros, Kind.VENTRICULAR_RHYTHM, limits);
    if (reading.value() >= reading.limit()) {
      alerts.raise(Kind.VENTRICULAR_RHYTHM, toMicros, reading, context);
    }
  }

  void judge(Window window, Context context) {
    Rhythm.Kind rhythm = window.rhythm().kind();
    if (rhythm != Rhythm.Kind.VENTRICULAR && rhythm != Rhythm.Kind.UNKNOWN) {
      otherRhythmMicros += window.endMicros() - window.startMicros();
    }
    if (otherRhythmMicros >= CLEAR_AFTER_MICROS) {
      alerts.clear(Kind.VENTRICULAR_RHYTHM, window.endMicros(), Double.NaN, context);
    }
  }
}
