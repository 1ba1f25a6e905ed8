package dev.isoline.ops.internal.analyze;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.records.BadInputException;
import dev.isoline.records.Recording;
import dev.isoline.records.text.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sums up a record's events. Its intervals are medians over the windows that have a QT. */
public final class Tally implements Consumer<Event> {
  static final String NO_BEATS =
      "no beat was found; check that it is an ECG, and its leads, rate and unit";

  private final List<Window> windows = new ArrayList<>();
  private final Map<String, Integer> alerts = new TreeMap<>();
  private long beats;

  @Override
  public void accept(Event event) {
    if (event instanceof Beat) {
      beats++;
    } else if (event instanceof Window window) {
      // Two days of averaged beats would fill the heap.
      windows.add(window.toBuilder().averaged(null).build());
    } else if (event instanceof Alert alert && alert.state() == Alert.State.RAISED) {
      alerts.merge(alert.kindName(), 1, Integer::sum);
    }
  }

  /** The line that the user sees. */
  public String describe(Recording recording) {
    double[] qtc = measured().mapToDouble(Window::qtcMillis).toArray();
    return "%s (%s; %s Hz): %s, QT in %s of %s%s, %s"
        .formatted(
            recording.name(),
            String.join(", ", recording.leads()),
            Texts.plain(recording.rateHz()),
            counted(beats, "beat"),
            qtc.length,
            counted(windows.size(), "window"),
            qtc.length == 0 ? "" : ", mean QTc " + Math.round(Statistics.mean(qtc)) + " ms",
            counted(alertCount(), "alert"));
  }

  /** A record with no beat must not pass for a success. */
  public Optional<BadInputException> fault(Recording recording) {
    return beats == 0
        ? Optional.of(new BadInputException(recording.file(), NO_BEATS))
        : Optional.empty();
  }

  long beats() {
    return beats;
  }

  List<Window> windows() {
    return windows;
  }

  /** {@code ok} if there is a QT; otherwise the commonest reason why there is none. */
  String status() {
    if (beats == 0) {
      return "no_beats";
    }
    return measured().findAny().isPresent()
        ? "ok"
        : byFrequency(Window::statusName).stream().findFirst().orElse("too_few_beats");
  }

  /**
   * Where no window has a QT, the others still give the rate. A value that under a quarter of the
   * windows have, such as a stray PR in atrial fibrillation, does not describe the record.
   */
  double median(ToDoubleFunction<Window> value) {
    double[] values =
        (measured().findAny().isPresent() ? measured() : windows.stream())
            .mapToDouble(value)
            .toArray();
    return 4 * Statistics.present(values).length >= values.length
        ? Statistics.median(values)
        : Double.NaN;
  }

  double longestQtcMillis() {
    return measured().mapToDouble(Window::qtcMillis).max().orElse(Double.NaN);
  }

  double measuredSeconds() {
    return (double) measured().mapToLong(window -> window.endMicros() - window.startMicros()).sum()
        / 1e6;
  }

  /** The rhythms that were recognised, the commonest first. */
  List<String> rhythms() {
    return byFrequency(window -> window.rhythm().name()).stream()
        .filter(name -> !name.equals("unknown"))
        .toList();
  }

  /** The leads that most windows were measured on. */
  String leads() {
    return byFrequency(window -> String.join(" ", window.leads())).stream()
        .filter(leads -> !leads.isEmpty())
        .findFirst()
        .orElse("");
  }

  int alertCount() {
    return alerts.values().stream().mapToInt(count -> count).sum();
  }

  Set<String> alertKinds() {
    return alerts.keySet();
  }

  private List<String> byFrequency(Function<Window, String> name) {
    return windows.stream()
        .collect(Collectors.groupingBy(name, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  private Stream<Window> measured() {
    return windows.stream()
        .filter(
            window -> window.status() == Window.Status.OK && Double.isFinite(window.qtcMillis()));
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
