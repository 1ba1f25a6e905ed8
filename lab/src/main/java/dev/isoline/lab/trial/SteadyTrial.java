package dev.isoline.lab.trial;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** How still the QTc stays in patients whose QT nobody is changing. It needs no marks. */
public final class SteadyTrial {

  private static final double STEP_MILLIS = 20;
  private static final double SPAN_MILLIS = 60;

  /** A record with fewer QTcs has no span to speak of. */
  private static final int FEWEST_WINDOWS = 13;

  private record Course(String record, int windows, double[] qtcs, boolean rose) {

    int steps() {
      return qtcs.length < FEWEST_WINDOWS ? 0 : qtcs.length - 1;
    }

    int largeSteps() {
      return (int)
          IntStream.range(0, steps())
              .filter(i -> Math.abs(qtcs[i + 1] - qtcs[i]) > STEP_MILLIS)
              .count();
    }

    boolean isWide() {
      return steps() > 0 && quantile(0.95) - quantile(0.05) > SPAN_MILLIS;
    }

    private double quantile(double share) {
      double[] sorted = Arrays.stream(qtcs).sorted().toArray();
      double place = share * (sorted.length - 1);
      int below = (int) place;
      return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    }
  }

  private SteadyTrial() {}

  public static List<String> run(List<Subject> subjects) {
    List<Course> courses = subjects.parallelStream().map(SteadyTrial::course).toList();
    return List.of(
        share("windows with a QTc", courses, one -> one.qtcs().length, Course::windows),
        share("steps over 20 ms", courses, Course::largeSteps, Course::steps),
        names("records that span over 60 ms", courses, Course::isWide),
        names("records that raise qtc_rise", courses, Course::rose));
  }

  private static Course course(Subject subject) {
    List<Event> events = subject.measure(subject.signal());
    List<Window> windows = Subject.only(Window.class, events);
    return new Course(
        subject.record().recording().name(),
        windows.size(),
        Statistics.present(windows.stream().mapToDouble(Window::qtcMillis).toArray()),
        Subject.only(Alert.class, events).stream()
            .anyMatch(alert -> alert.kind() == Alert.Kind.QTC_RISE));
  }

  private static String share(
      String what, List<Course> courses, ToIntFunction<Course> part, ToIntFunction<Course> whole) {
    int count = courses.stream().mapToInt(part).sum();
    int of = courses.stream().mapToInt(whole).sum();
    double percent = of == 0 ? 0 : 100.0 * count / of;
    return String.format(Locale.ROOT, "%s: %d of %d, %.2f %%", what, count, of, percent);
  }

  private static String names(String what, List<Course> courses, Predicate<Course> test) {
    List<String> names = courses.stream().filter(test).map(Course::record).toList();
    return what + ": " + names.size() + " " + names;
  }
}
