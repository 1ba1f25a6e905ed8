package dev.isoline.lab.trial;

import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Whether measured QT follows an ST-T segment stretched by 40 to 200 ms. */
public final class StretchTrial {

  private static final double SECONDS = 60;
  private static final List<Integer> STRETCHES_MILLIS = List.of(40, 80, 120, 160, 200);

  /** A NaN change is a stretched record that was given no QT. */
  private record Change(int stretchMillis, double measuredMillis) {}

  private StretchTrial() {}

  public static List<String> run(List<Subject> subjects) {
    List<Change> changes = subjects.parallelStream().flatMap(StretchTrial::changes).toList();
    List<String> lines = new ArrayList<>();
    lines.add("stretch ms  records with room  given a QT  mean change ms  median change ms");
    double products = 0;
    double squares = 0;
    for (int stretch : STRETCHES_MILLIS) {
      double[] all =
          changes.stream()
              .filter(c -> c.stretchMillis() == stretch)
              .mapToDouble(Change::measuredMillis)
              .toArray();
      int measured = 0;
      for (double change : all) {
        if (!Double.isNaN(change)) {
          measured++;
          products += stretch * change;
          squares += (double) stretch * stretch;
        }
      }
      lines.add(
          String.format(
              Locale.ROOT,
              "%10d%19d%12d%16.1f%18.1f",
              stretch,
              all.length,
              measured,
              Statistics.mean(all),
              Statistics.median(all)));
    }
    lines.add(String.format(Locale.ROOT, "least-squares slope %.3f", products / squares));
    return lines;
  }

  private static Stream<Change> changes(Subject subject) {
    Signal signal = subject.lastSeconds(SECONDS);
    List<Event> events = subject.measure(signal);
    double qtMillis = Subject.median(Subject.only(Window.class, events), Window::qtMillis);
    Stretcher stretcher = new Stretcher(subject, signal, events);
    return STRETCHES_MILLIS.stream()
        .filter(millis -> !Double.isNaN(qtMillis) && stretcher.hasRoomFor(millis))
        .map(
            millis ->
                new Change(
                    millis,
                    Subject.median(
                            subject.windows(stretcher.stretched(millis, 0)), Window::qtMillis)
                        - qtMillis));
  }
}
