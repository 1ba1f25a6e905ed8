package dev.isoline.lab.trial;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Which QT alerts a steady record raises: clean, under each noise, and with its ST-T stretched. */
public final class AlertTrial {

  private static final double STRETCH_MILLIS = 100;

  /** After the baseline is learned, and more than seven minutes before a QTDB record ends. */
  private static final double STRETCH_FROM_SECONDS = 400;

  private AlertTrial() {}

  public static List<String> run(List<Subject> subjects, List<Noise> noises) {
    List<String> lines = new ArrayList<>();
    StringBuilder header = new StringBuilder("record    marked QTc  clean     ");
    noises.forEach(noise -> header.append(String.format("%-10s", noise.name())));
    lines.add(header + "stretched by 100 ms (seconds after the change)");
    lines.addAll(subjects.parallelStream().map(subject -> line(subject, noises)).toList());
    return lines;
  }

  private static String line(Subject subject, List<Noise> noises) {
    Signal signal = subject.signal();
    List<Event> clean = subject.measure(signal);
    double rrMillis = Subject.median(Subject.only(Window.class, clean), Window::rrMillis);
    double qtc =
        QtcFormula.FRIDERICIA.correct(subject.marked(beat -> beat.marks().qtMillis()), rrMillis);
    StringBuilder line =
        new StringBuilder(
            String.format(
                Locale.ROOT, "%-10s%10.0f  %-9s ", subject.record().name(), qtc, raised(clean, 0)));
    for (Noise noise : noises) {
      line.append(String.format("%-9s ", raised(subject.measure(noise.addTo(signal, subject)), 0)));
    }
    Stretcher stretcher = new Stretcher(subject, signal, clean);
    if (!stretcher.hasRoomFor(STRETCH_MILLIS)) {
      return line + "no room in its RR";
    }
    return line
        + raised(
            subject.measure(stretcher.stretched(STRETCH_MILLIS, STRETCH_FROM_SECONDS)),
            STRETCH_FROM_SECONDS);
  }

  private static String raised(List<Event> events, double sinceSeconds) {
    String alerts =
        Subject.only(Alert.class, events).stream()
            .filter(alert -> alert.state() == Alert.State.RAISED)
            .filter(
                alert -> alert.kind() == Alert.Kind.QTC_RISE || alert.kind() == Alert.Kind.QTC_HIGH)
            .map(
                alert ->
                    alert.kind().name().toLowerCase(Locale.ROOT)
                        + " "
                        + Math.round(alert.timeMicros() / 1e6 - sinceSeconds))
            .collect(Collectors.joining(", "));
    return alerts.isEmpty() ? "none" : alerts;
  }
}
