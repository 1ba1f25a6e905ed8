package dev.isoline.ecg.alert;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.beat.Engines;
import dev.isoline.ecg.engine.Models;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.ecg.stage.StoredValues;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Learns the median QTc of the first five good minutes and keeps a beat typical of them. When the
 * parameters or the formula change, that beat is measured again and the baseline moves by as much
 * as it does, so a retune alone neither raises nor hides a rise.
 */
final class BaselineLearner {

  private static final long LEARNING_MICROS = 300_000_000;

  private final Models models;

  /** While learning, the most typical window so far. */
  private @Nullable Baseline kept;

  private double[] learnedQtcs = {};
  private long learnedMicros;
  private QtcFormula formula = QtcFormula.FRIDERICIA;
  private int measuredWith;

  BaselineLearner(Models models) {
    this.models = models;
  }

  BaselineLearner(StateReader in, Models models) {
    this.models = models;
    kept = StoredValues.readOptional(in, StoredValues::readBaseline);
    learnedQtcs = in.readDoubles();
    learnedMicros = in.readLong();
    formula = QtcFormula.valueOf(in.readString());
    measuredWith = in.readInt();
  }

  void save(StateWriter out) {
    StoredValues.writeOptional(out, kept, StoredValues::writeBaseline);
    out.writeDoubles(learnedQtcs).writeLong(learnedMicros).writeString(formula.name());
    out.writeInt(measuredWith);
  }

  @Nullable Baseline baseline() {
    return learnedMicros >= LEARNING_MICROS ? kept : null;
  }

  /** Starts from a baseline that was corrected with this formula, or learns anew. */
  void restart(@Nullable Baseline baseline, QtcFormula itsFormula) {
    kept = baseline;
    learnedQtcs = new double[0];
    learnedMicros = baseline == null ? 0 : LEARNING_MICROS;
    formula = itsFormula;
    measuredWith = 0;
  }

  void add(Window window, ParameterSet parameters) {
    follow(parameters, window.limits().formula());
    AveragedBeat beat = window.averaged();
    if (learnedMicros >= LEARNING_MICROS || beat == null || Double.isNaN(window.qtcMillis())) {
      return;
    }
    learnedQtcs = Arrays.copyOf(learnedQtcs, learnedQtcs.length + 1);
    learnedQtcs[learnedQtcs.length - 1] = window.qtcMillis();
    learnedMicros += window.endMicros() - window.startMicros();
    double median = Statistics.median(learnedQtcs);
    if (kept == null
        || Math.abs(window.qtcMillis() - median) <= Math.abs(kept.qtcMillis() - median)) {
      kept = new Baseline(window.endMicros(), window.qtcMillis(), beat);
    }
    if (learnedMicros >= LEARNING_MICROS) {
      restart(new Baseline(window.endMicros(), median, kept.beat()), formula);
    }
  }

  /** Brings what is kept into line with the parameters and formula now in use. */
  void follow(ParameterSet parameters, QtcFormula newFormula) {
    if (kept != null && (measuredWith != parameters.hashCode() || formula != newFormula)) {
      AveragedBeat old = kept.beat();
      Marks found = Engines.delineator(parameters, models).delineate(old.strip(), parameters);
      // A set that finds no T here says nothing about the baseline.
      Marks marks = found.qtMillis() > 0 ? found : old.marks();
      marks = Double.isNaN(old.marks().pOn()) ? marks.withoutP() : marks;
      double rrMillis = Statistics.mean(old.strip().rrBeforeMillis(), old.strip().rrAfterMillis());
      double change =
          newFormula.correct(marks.qtMillis(), rrMillis)
              - formula.correct(old.marks().qtMillis(), rrMillis);
      AveragedBeat beat = new AveragedBeat(old.leads(), old.strip(), marks);
      kept = new Baseline(kept.micros(), kept.qtcMillis() + change, beat);
      learnedQtcs = Arrays.stream(learnedQtcs).map(qtc -> qtc + change).toArray();
    }
    measuredWith = parameters.hashCode();
    formula = newFormula;
  }
}
