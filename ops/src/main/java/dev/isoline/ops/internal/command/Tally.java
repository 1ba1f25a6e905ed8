package dev.isoline.ops.internal.command;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.records.Recording;
import dev.isoline.records.text.Texts;
import java.util.function.Consumer;

/** Counts what was found, for the line that the user sees. */
final class Tally implements Consumer<Event> {
  private long beats;
  private long windows;
  private long measured;
  private double qtcSumMillis;
  private long alerts;

  @Override
  public void accept(Event event) {
    if (event instanceof Beat) {
      beats++;
    } else if (event instanceof Window window) {
      windows++;
      if (window.status() == Window.Status.OK && Double.isFinite(window.qtcMillis())) {
        measured++;
        qtcSumMillis += window.qtcMillis();
      }
    } else if (event instanceof Alert alert && alert.state() == Alert.State.RAISED) {
      alerts++;
    }
  }

  String describe(Recording recording) {
    return "%s (%s; %s Hz): %s, QT in %s of %s%s, %s"
        .formatted(
            recording.name(),
            String.join(", ", recording.leads()),
            Texts.plain(recording.rateHz()),
            counted(beats, "beat"),
            measured,
            counted(windows, "window"),
            measured == 0
                ? ""
                : ", mean QTc " + Math.round(qtcSumMillis / (double) measured) + " ms",
            counted(alerts, "alert"));
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
