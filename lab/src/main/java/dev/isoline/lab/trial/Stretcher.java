package dev.isoline.lab.trial;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.records.files.Signal;
import dev.isoline.records.files.StStretch;
import java.util.List;

/** Stretches a subject's ST-T. The QRS onset is the engine's; the widths are the cardiologist's. */
final class Stretcher {

  /** From the end of T to the next QRS onset: a P wave and its PR. */
  private static final double LEAST_REST_MILLIS = 200;

  private final Signal signal;
  private final long[] rSamples;
  private final double qrsOffMillis;
  private final double tOffMillis;
  private final double restMillis;

  Stretcher(Subject subject, Signal signal, List<Event> measured) {
    this.signal = signal;
    List<Beat> beats = Subject.only(Beat.class, measured);
    rSamples =
        beats.stream()
            .mapToLong(beat -> Math.round(beat.rMicros() * signal.rateHz() / 1e6))
            .toArray();
    double qrsOn =
        Statistics.median(beats.stream().mapToDouble(beat -> beat.marks().qrsOn()).toArray());
    double qtMillis = subject.marked(beat -> beat.marks().qtMillis());
    qrsOffMillis = Math.max(0, qrsOn + subject.marked(beat -> beat.marks().qrsMillis()));
    tOffMillis = qrsOn + qtMillis;
    restMillis = Subject.median(Subject.only(Window.class, measured), Window::rrMillis) - qtMillis;
  }

  /** Whether the usual RR holds a QT that much longer. */
  boolean hasRoomFor(double millis) {
    return restMillis - millis >= LEAST_REST_MILLIS;
  }

  Signal stretched(double millis, double fromSeconds) {
    return new StStretch(qrsOffMillis, tOffMillis, millis).apply(signal, rSamples, fromSeconds);
  }
}
