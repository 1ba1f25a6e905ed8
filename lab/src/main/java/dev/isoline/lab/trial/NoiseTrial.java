package dev.isoline.lab.trial;

import dev.isoline.ecg.Window;
import dev.isoline.records.files.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Whether the windows that stay {@code ok} under noise keep the QT of the clean record. */
public final class NoiseTrial {

  private static final double SECONDS = 300;
  private static final double CLOSE_MILLIS = 20;

  private record Pair(String noise, Window clean, Window noisy) {}

  private NoiseTrial() {}

  public static List<String> run(List<Subject> subjects, List<Noise> noises) {
    List<Pair> pairs =
        subjects.parallelStream().flatMap(subject -> pairs(subject, noises)).toList();
    List<String> lines = new ArrayList<>();
    lines.add("noise  ok when clean  still ok %  within 20 ms %  ok on the noise alone");
    for (Noise noise : noises) {
      List<Pair> wasOk =
          pairs.stream().filter(p -> p.noise().equals(noise.name()) && isOk(p.clean())).toList();
      List<Pair> still = wasOk.stream().filter(pair -> isOk(pair.noisy())).toList();
      long close =
          still.stream()
              .filter(p -> Math.abs(p.noisy().qtMillis() - p.clean().qtMillis()) <= CLOSE_MILLIS)
              .count();
      List<Window> alone = subjects.get(0).windows(noise.signal());
      lines.add(
          String.format(
              Locale.ROOT,
              "%-5s%15d%12.1f%16.1f%16d of %d",
              noise.name(),
              wasOk.size(),
              100.0 * still.size() / wasOk.size(),
              100.0 * close / still.size(),
              alone.stream().filter(NoiseTrial::isOk).count(),
              alone.size()));
    }
    return lines;
  }

  private static Stream<Pair> pairs(Subject subject, List<Noise> noises) {
    Signal signal = subject.lastSeconds(SECONDS);
    List<Window> clean = subject.windows(signal);
    List<Pair> pairs = new ArrayList<>();
    for (Noise noise : noises) {
      List<Window> noisy = subject.windows(noise.addTo(signal, subject));
      for (int i = 0; i < clean.size(); i++) {
        pairs.add(new Pair(noise.name(), clean.get(i), noisy.get(i)));
      }
    }
    return pairs.stream();
  }

  private static boolean isOk(Window window) {
    return window.status() == Window.Status.OK;
  }
}
