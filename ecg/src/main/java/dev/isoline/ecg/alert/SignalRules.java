package dev.isoline.ecg.alert;

import dev.isoline.ecg.Alert.Kind;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.OpenAlerts.Context;
import dev.isoline.ecg.alert.OpenAlerts.Reading;
import dev.isoline.ecg.stage.Message;

/** The alerts about how the signal arrives: a second device, and signal that yields nothing. */
public final class SignalRules {

  /** Signal that falls apart into short runs gives only windows that are shorter than this. */
  private static final long USABLE_MICROS = 10_000_000;

  private SignalRules() {}

  /** Whether a window shows that the signal gets through, with or without a QT. */
  public static boolean showsUsableSignal(Window window) {
    return window.endMicros() - window.startMicros() >= USABLE_MICROS;
  }

  static boolean concern(Message message) {
    return message instanceof Message.SecondDevice
        || message instanceof Message.Stalled
        || message instanceof Message.Moved
        || (message instanceof Message.Measured measured && measured.event() instanceof Window);
  }

  static void judge(
      Message message, long nowMicros, Limits limits, OpenAlerts alerts, Context context) {
    if (message instanceof Message.SecondDevice second && second.present()) {
      alerts.raise(Kind.SECOND_DEVICE, nowMicros, reading(0, Kind.SECOND_DEVICE, limits), context);
    } else if (message instanceof Message.SecondDevice) {
      alerts.clear(Kind.SECOND_DEVICE, nowMicros, Double.NaN, context);
    } else if (message instanceof Message.Stalled stalled) {
      alerts.raise(
          Kind.UNUSABLE_SIGNAL,
          nowMicros,
          reading(stalled.millis(), Kind.UNUSABLE_SIGNAL, limits),
          context);
    } else if (message instanceof Message.Moved moved) {
      alerts.clear(Kind.SECOND_DEVICE, moved.micros(), Double.NaN, context);
    } else if (message instanceof Message.Measured measured
        && measured.event() instanceof Window window
        && showsUsableSignal(window)) {
      alerts.clear(Kind.UNUSABLE_SIGNAL, window.endMicros(), Double.NaN, context);
    }
  }

  private static Reading reading(long millis, Kind kind, Limits limits) {
    return new Reading((double) millis, kind.limit(limits), false);
  }
}
