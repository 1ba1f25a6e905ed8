package example;

import dev.isoline.ecg.Event;
import dev.isoline.ecg.Monitor;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.records.Recording;
import java.nio.file.Path;

/** Prints the PR and QTc of each 15 s of a WFDB, EDF or CSV recording. */
public final class Measure {
  public static void main(String[] args) {
    Recording recording = Recording.open(Path.of(args[0]));
    for (Event event : Monitor.measure(ParameterSet.defaults(), recording)) {
      if (event instanceof Window window && window.status() == Window.Status.OK) {
        System.out.printf(
            "%5d s  PR %.0f ms  QTc %.0f ms%n",
            window.startMicros() / 1_000_000, window.prMillis(), window.qtcMillis());
      }
    }
  }
}
