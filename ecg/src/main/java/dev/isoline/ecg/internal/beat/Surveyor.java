package dev.isoline.ecg.internal.beat;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window.Status;
import dev.isoline.ecg.internal.beat.ShapeGroup.Member;
import dev.isoline.ecg.internal.engine.Delineator;
import dev.isoline.ecg.internal.engine.Engines;
import dev.isoline.ecg.internal.engine.Models;
import dev.isoline.ecg.internal.parameter.Catalogue;
import dev.isoline.ecg.internal.stage.Message;
import dev.isoline.ecg.internal.stage.StateReader;
import dev.isoline.ecg.internal.stage.StateWriter;
import dev.isoline.ecg.internal.stage.Statistics;
import java.util.List;
import java.util.function.Consumer;

/** Measures one window after another: its beats, and the average of the normal ones. */
final class Surveyor {

  private static final int FEWEST_BEATS = 4;
  private static final double FASTEST_RR_MILLIS = 400;
  private static final double NOISE_LIKENESS = 0.7;

  private final List<String> leads;
  private final Models models;

  Surveyor(List<String> leads, Models models) {
    this.leads = leads;
    this.models = models;
  }

  Surveyor(StateReader in, Models models) {
    this(in.readStrings(), models);
  }

  void save(StateWriter out) {
    out.writeStrings(leads);
  }

  void survey(
      HeldSignal signal,
      long from,
      long to,
      List<Complex> complexes,
      ParameterSet parameters,
      Consumer<Message> next) {
    double rrMillis =
        Statistics.mean(complexes.stream().mapToDouble(Complex::rrBeforeMillis).toArray());
    Status status = signal.isOff(from, to) ? Status.LEAD_OFF : Status.NO_BEATS;
    AveragedBeat averaged = null;
    if (!complexes.isEmpty()) {
      Delineator delineator = Engines.delineator(parameters, models);
      Grouping grouping = Grouping.of(signal.samples(), complexes);
      Rhythm rhythm = new Rhythm(complexes, grouping.groups().get(0));
      Beat[] beats = new Beat[complexes.size()];
      for (ShapeGroup group : grouping.groups()) {
        for (Member member : group.members()) {
          Complex complex = member.complex();
          Marks marks =
              delineator.delineate(
                  signal
                      .samples()
                      .strip(complex.rIndex(), complex.rrBeforeMillis(), complex.rrAfterMillis()),
                  parameters);
          beats[member.position()] =
              new Beat(
                  signal.microsAt(complex.rIndex()),
                  complex.believable(marks),
                  complex.rrBeforeMillis(),
                  Double.NaN,
                  rhythm.kindOf(member),
                  Math.max(0, member.likeness()),
                  parameters.text(Catalogue.ENGINE),
                  parameters.version());
        }
      }
      for (Beat beat : beats) {
        next.accept(new Message.Measured(beat));
      }
      List<Member> normal =
          grouping.groups().get(0).members().stream()
              .filter(member -> rhythm.isUndisturbed(member) && member.complex().hasWholeStrip())
              .toList();
      if (grouping.usualLikeness() < NOISE_LIKENESS) {
        status = Status.NOISE;
      } else if (rrMillis < FASTEST_RR_MILLIS) {
        status = Status.RATE_TOO_HIGH;
      } else if (normal.size() < FEWEST_BEATS) {
        status = Status.TOO_FEW_BEATS;
      } else {
        Average average = Average.of(signal.samples(), normal);
        averaged =
            new AveragedBeat(
                leads, average.strip(), delineator.delineate(average.strip(), parameters));
        status = averaged.marks().qtMillis() > 0 ? Status.OK : Status.FLAT_T;
      }
    }
    next.accept(
        new Message.Survey(
            signal.microsAt(from),
            signal.microsAt(to),
            status,
            complexes.size(),
            rrMillis,
            averaged,
            Double.NaN,
            Double.NaN));
  }
}
