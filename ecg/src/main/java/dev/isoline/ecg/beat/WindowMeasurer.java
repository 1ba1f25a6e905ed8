package dev.isoline.ecg.beat;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window.Status;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.engine.Estimate;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import java.util.List;
import java.util.function.Consumer;

/** Measures one window after another: its beats, and the average of the normal ones. */
final class WindowMeasurer {

  private static final int FEWEST_BEATS = 3;
  private static final double FASTEST_RR_MILLIS = 400;

  /** Sparser beats than this are more likely a swaying electrode than a heart. */
  private static final int SLOWEST_RR_MILLIS = 2400;

  private final List<String> leads;
  private final Models models;
  private final RunningAverage running;

  WindowMeasurer(List<String> leads, Models models) {
    this.leads = leads;
    this.models = models;
    running = new RunningAverage();
  }

  WindowMeasurer(StateReader in, Models models) {
    leads = in.readStrings();
    this.models = models;
    running = new RunningAverage(in);
  }

  void save(StateWriter out) {
    running.save(out.writeStrings(leads));
  }

  void survey(
      HeldSignal signal,
      long from,
      long to,
      List<Complex> complexes,
      ParameterSet parameters,
      Consumer<Message> next) {
    if (complexes.isEmpty() || signal.wholeFrom(to) > from) {
      running.forget();
    }
    double rrMillis = meanRrMillis(complexes);
    Status status = Status.NO_BEATS;
    Template template = null;
    if (!complexes.isEmpty()) {
      WindowBeats beats =
          new WindowBeats(signal, complexes, Engines.delineator(parameters, models), parameters);
      List<Member> measurable = beats.measurable();
      if (beats.areNoise()) {
        status = Status.NOISE;
        rrMillis = Double.NaN;
      } else if (measurable.size() < FEWEST_BEATS
          || (long) complexes.size() * SLOWEST_RR_MILLIS < (to - from) * Strip.MILLIS_PER_SAMPLE) {
        status = Status.TOO_FEW_BEATS;
      } else {
        Strip earlier = running.lastStrip();
        Average average = running.add(Average.of(signal.samples(), measurable));
        template = beats.delineate(average, measurable, earlier);
        status = template.status();
      }
      beats.delineateEach(template).forEach(beat -> next.accept(new Message.Measured(beat)));
    }
    if (rrMillis < FASTEST_RR_MILLIS) {
      status = Status.RATE_TOO_HIGH;
    } else if (status != Status.OK && signal.isOff(from, to)) {
      status = Status.LEAD_OFF;
    }
    Estimate estimate = template == null ? Estimate.of(Marks.NONE) : template.estimate();
    next.accept(
        new Message.Survey(
            signal.microsAt(from),
            signal.microsAt(to),
            status,
            complexes.size(),
            rrMillis,
            template == null ? null : new AveragedBeat(leads, template.strip(), estimate.marks()),
            estimate.prSpreadMillis(),
            estimate.qtSpreadMillis(),
            Rhythm.UNKNOWN));
  }

  /** A pause that ends with the window's first beat belongs to the windows before. */
  private static double meanRrMillis(List<Complex> complexes) {
    boolean afterPause =
        !complexes.isEmpty() && complexes.get(0).rrBeforeMillis() > SLOWEST_RR_MILLIS;
    return Statistics.mean(
        complexes.stream().skip(afterPause ? 1 : 0).mapToDouble(Complex::rrBeforeMillis).toArray());
  }
}
