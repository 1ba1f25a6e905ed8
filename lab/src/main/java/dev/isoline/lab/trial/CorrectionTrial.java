package dev.isoline.lab.trial;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.chain.Chain;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.WindowError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one caliper correction does for the records that are measured worst. The first marked window
 * of a record is given the cardiologist's QT, and only the marked windows after it are scored.
 */
public final class CorrectionTrial {

  private static final int WORST = 10;

  private record Gain(String record, int windows, double beforeMillis, double afterMillis) {}

  private CorrectionTrial() {}

  public static List<String> run(List<Subject> subjects) {
    List<Gain> gains =
        subjects.parallelStream()
            .flatMap(subject -> Stream.ofNullable(gain(subject)))
            .sorted(Comparator.comparingDouble(gain -> -gain.beforeMillis()))
            .toList();
    if (gains.isEmpty()) {
      return List.of("No record has two marked windows with a QT.");
    }
    List<Gain> worst = gains.subList(0, Math.min(WORST, gains.size()));
    List<String> lines = new ArrayList<>();
    lines.add("record        later windows  QT error before, ms  after, ms");
    worst.forEach(gain -> lines.add(line(gain.record(), List.of(gain))));
    lines.add(line("these " + worst.size(), worst));
    lines.add(line("all " + gains.size(), gains));
    return lines;
  }

  private static @Nullable Gain gain(Subject subject) {
    List<Chunk> seconds = subject.signal().chunks((int) subject.signal().rateHz());
    List<Window> plain = subject.windows(subject.signal());
    Window first =
        plain.stream()
            .filter(one -> errors(subject, List.of(one)).length > 0)
            .findFirst()
            .orElse(null);
    AveragedBeat beat = first == null ? null : first.averaged();
    if (first == null || beat == null) {
      return null;
    }
    Marks shown = beat.marks();
    Marks marked = shown.withQt(shown.qrsOn(), shown.tOff() - errors(subject, List.of(first))[0]);
    List<Event> events = new ArrayList<>();
    Chain chain = Chain.ofEvents(subject.models(), events::add);
    boolean corrected = false;
    for (Chunk chunk : seconds) {
      chain.accept(new Message.Samples(chunk), subject.parameters());
      if (!corrected && chunk.endMicros() > first.endMicros() && has(events, first)) {
        var calipers = new Message.Correct("trial", "trial", 0, beat.with(marked), shown);
        chain.accept(calipers, subject.parameters());
        corrected = true;
      }
    }
    chain.accept(new Message.Flush(), subject.parameters());
    double[] before = errors(subject, after(first, plain));
    double[] after = errors(subject, after(first, Subject.only(Window.class, events)));
    return before.length == 0 || after.length == 0
        ? null
        : new Gain(subject.record().recording().name(), after.length, size(before), size(after));
  }

  private static boolean has(List<Event> events, Window window) {
    return Subject.only(Window.class, events).stream()
        .anyMatch(one -> one.endMicros() == window.endMicros());
  }

  private static List<Window> after(Window first, List<Window> windows) {
    return windows.stream().filter(window -> window.endMicros() > first.endMicros()).toList();
  }

  /** The QT errors of those windows that are marked and have a QT. */
  private static double[] errors(Subject subject, List<Window> windows) {
    return Statistics.present(
        WindowError.of(subject.record().waves(), windows).stream()
            .filter(error -> error.interval() == Interval.QT)
            .mapToDouble(WindowError::errorMillis)
            .toArray());
  }

  private static double size(double[] errors) {
    return Statistics.mean(Arrays.stream(errors).map(Math::abs).toArray());
  }

  private static String line(String name, List<Gain> gains) {
    return String.format(
        Locale.ROOT,
        "%-14s%13d%21.1f%11.1f",
        name,
        gains.stream().mapToInt(Gain::windows).sum(),
        Statistics.mean(gains.stream().mapToDouble(Gain::beforeMillis).toArray()),
        Statistics.mean(gains.stream().mapToDouble(Gain::afterMillis).toArray()));
  }
}
