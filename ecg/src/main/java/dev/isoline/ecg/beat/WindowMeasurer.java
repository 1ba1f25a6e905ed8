package dev.isoline.ecg.beat;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Window.Status;
import dev.isoline.ecg.engine.Estimate;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Measures one window after another: its beats, its rhythm, and the average of the conducted beats.
 */
final class WindowMeasurer {

  private static final double FASTEST_RR_MILLIS = 400;

  /** Sparser beats than this are more likely a swaying electrode than a heart. */
  private static final int SLOWEST_RR_MILLIS = 2400;

  private final List<String> leads;
  private final Models models;
  private final RunningAverage running;
  private final UsualQrs usual;
  private final VentricularRuns runs;
  private final RhythmReader rhythms;

  /** The indexes that a window spans, and its beats. */
  record Span(long from, long to, List<Complex> complexes) {}

  private record Findings(
      Status status, @Nullable Template template, Rhythm rhythm, int unmarkedBeats) {}

  WindowMeasurer(List<String> leads, Models models) {
    this.leads = leads;
    this.models = models;
    running = new RunningAverage();
    usual = new UsualQrs();
    runs = new VentricularRuns();
    rhythms = new RhythmReader();
  }

  WindowMeasurer(StateReader in, Models models) {
    leads = in.readStrings();
    this.models = models;
    running = new RunningAverage(in);
    usual = in.version() == 1 ? new UsualQrs() : new UsualQrs(in);
    runs = in.version() == 1 ? new VentricularRuns() : new VentricularRuns(in);
    rhythms = in.version() == 1 ? new RhythmReader() : new RhythmReader(in);
  }

  void save(StateWriter out) {
    running.save(out.writeStrings(leads));
    usual.save(out);
    runs.save(out);
    rhythms.save(out);
  }

  UsualQrs usual() {
    return usual;
  }

  void survey(
      HeldSignal signal,
      SignalWatch watch,
      Span span,
      ParameterSet parameters,
      Consumer<Message> next) {
    List<Complex> complexes = span.complexes();
    if (complexes.isEmpty() || signal.wholeFrom(span.to()) > span.from()) {
      running.forget();
    }
    Findings found = new Findings(Status.NO_BEATS, null, Rhythm.UNKNOWN, 0);
    double rrMillis = meanRrMillis(complexes);
    if (!complexes.isEmpty()) {
      var beats =
          new WindowBeats(
              signal,
              complexes,
              usual,
              index -> watch.hertzAt(index) > 0,
              Engines.delineator(parameters, models),
              parameters);
      if (beats.areNoise()) {
        found = new Findings(Status.NOISE, null, Rhythm.UNKNOWN, 0);
        rrMillis = Double.NaN;
        runs.forget();
      } else {
        found = measure(signal, span, beats, next);
      }
      beats
          .delineateEach(found.template())
          .forEach(beat -> next.accept(new Message.Measured(beat)));
    }
    Status status = found.status();
    Rhythm rhythm = found.rhythm();
    double count = complexes.size() + found.unmarkedBeats();
    rrMillis *= found.unmarkedBeats() == 0 ? 1 : complexes.size() / count;
    double swings = watch.swingsIn(span.from(), span.to());
    if (swings > 0) {
      // Flutter is counted by its waves, of which the detector marks only some.
      long marked =
          complexes.stream().filter(beat -> watch.hertzAt(beat.rIndex()) > 0).count()
              + found.unmarkedBeats();
      count += swings - marked;
      rrMillis = (span.to() - span.from()) * Strip.MILLIS_PER_SAMPLE / count;
      rhythm = withOscillation(rhythm, Math.round(swings) - marked, marked);
      status = status == Status.NOISE || status == Status.NO_BEATS ? Status.TOO_FEW_BEATS : status;
    }
    if (rrMillis < FASTEST_RR_MILLIS) {
      status = Status.RATE_TOO_HIGH;
    } else if (status != Status.OK && signal.isOff(span.from(), span.to())) {
      status = Status.LEAD_OFF;
    }
    Template template = found.template();
    Estimate estimate = template == null ? Estimate.of(Marks.NONE) : template.estimate();
    next.accept(
        new Message.Survey(
            signal.microsAt(span.from()),
            signal.microsAt(span.to()),
            status,
            (int) Math.round(count),
            rrMillis,
            template == null ? null : new AveragedBeat(leads, template.strip(), estimate.marks()),
            estimate.prSpreadMillis(),
            estimate.qtSpreadMillis(),
            rhythm));
  }

  private Findings measure(
      HeldSignal signal, Span span, WindowBeats beats, Consumer<Message> next) {
    SampleBuffer samples = signal.samples();
    BeatClasses classes = beats.classes();
    boolean fibrillation = rhythms.isFibrillation(samples, classes);
    if (!fibrillation) {
      classes.findAtrialBeats(rhythms.slowSinusMillis());
    }
    VentricularRuns.Found ventricular = runs.find(signal, span.complexes(), classes);
    ventricular.runs().forEach(next);
    QrsShape shape = classes.conductedShape();
    // An artefact can repeat three times, but seldom makes up half of a window.
    if (shape != null && 2 * classes.conducted().size() >= span.complexes().size() - 1) {
      usual.learn(shape, classes.paceMillis());
    }

    var alternans = AlternatingBeats.of(samples, beats, ChosenBeats.of(samples, classes));
    ChosenBeats chosen = alternans.measured();
    Template template = null;
    double afterPauseMillis = Double.NaN;
    if (chosen.members().size() >= BeatClasses.FEWEST_BEATS
        && (long) span.complexes().size() * SLOWEST_RR_MILLIS
            >= (span.to() - span.from()) * Strip.MILLIS_PER_SAMPLE) {
      Strip earlier = running.lastStrip();
      Average average = running.add(Average.of(samples, chosen));
      template = beats.delineate(average, chosen, earlier);
      afterPauseMillis =
          template.status() == Status.OK ? beats.qtMillisOf(beats.afterPauses()) : Double.NaN;
    }
    Rhythm.Kind kind =
        ventricular.runs().isEmpty()
            ? RhythmReader.kind(samples, span.complexes(), classes, template, fibrillation)
            : Rhythm.Kind.VENTRICULAR;
    var rhythm =
        new Rhythm(
            kind.label(),
            classes.count(BeatClasses.Origin.VENTRICULAR) + ventricular.unmarkedBeats(),
            classes.count(BeatClasses.Origin.ATRIAL),
            ventricular.couplets(),
            ventricular.runs().size(),
            beats.pauses(),
            alternans.millis(),
            alternans.microvolts(),
            afterPauseMillis);
    Status status = template == null ? Status.TOO_FEW_BEATS : template.status();
    boolean hidden = kind == Rhythm.Kind.VENTRICULAR && status == Status.NOISE;
    return new Findings(
        hidden ? Status.TOO_FEW_BEATS : status, template, rhythm, ventricular.unmarkedBeats());
  }

  /** The rhythm of a window with flutter or fibrillation in it. */
  private static Rhythm withOscillation(Rhythm beats, long unmarked, long marked) {
    return new Rhythm(
        Rhythm.Kind.VENTRICULAR.label(),
        unmarked + (Double.isNaN(beats.ventricularBeats()) ? marked : beats.ventricularBeats()),
        beats.atrialBeats(),
        beats.couplets(),
        beats.runs() > 1 ? beats.runs() : 1,
        Double.NaN,
        beats.alternansMillis(),
        beats.alternansMicrovolts(),
        Double.NaN);
  }

  /** A pause that ends with the window's first beat belongs to the windows before. */
  private static double meanRrMillis(List<Complex> complexes) {
    boolean afterPause =
        !complexes.isEmpty() && complexes.get(0).rrBeforeMillis() > SLOWEST_RR_MILLIS;
    return Statistics.mean(
        complexes.stream().skip(afterPause ? 1 : 0).mapToDouble(Complex::rrBeforeMillis).toArray());
  }
}
