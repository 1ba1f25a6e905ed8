package dev.isoline.ecg.alert;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.ecg.stage.StoredValues;
import dev.isoline.ecg.track.BaselineShift;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Learns the median QTc of the first five good minutes and keeps a beat typical of them. The
 * baseline then moves with every change of the QT that is not the heart's ({@link BaselineShift}),
 * and with the formula, so that none of these raises or hides a rise.
 */
final class BaselineLearner {

  private static final long LEARNING_MICROS = 300_000_000;

  private final BaselineShift shift;

  /** While learning, the most typical window so far. */
  private @Nullable Baseline kept;

  private double[] learnedQtcs = {};
  private long learnedMicros;
  private QtcFormula formula = QtcFormula.FRIDERICIA;

  /** A clinician's baseline that waits for a beat to be kept with; otherwise NaN. */
  private double givenQtcMillis = Double.NaN;

  BaselineLearner() {
    shift = new BaselineShift();
  }

  BaselineLearner(StateReader in) {
    kept = StoredValues.readOptional(in, StoredValues::readBaseline);
    learnedQtcs = in.readDoubles();
    learnedMicros = in.readLong();
    formula = QtcFormula.valueOf(in.readString());
    if (in.version() == 1) {
      in.readInt(); // a hash of the parameters
      shift = new BaselineShift();
      shift.startFrom(kept == null ? null : kept.beat());
    } else {
      shift = new BaselineShift(in);
      givenQtcMillis = in.readDouble();
    }
  }

  void save(StateWriter out) {
    StoredValues.writeOptional(out, kept, StoredValues::writeBaseline);
    out.writeDoubles(learnedQtcs).writeLong(learnedMicros).writeString(formula.name());
    shift.save(out);
    out.writeDouble(givenQtcMillis);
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
    givenQtcMillis = Double.NaN;
    shift.startFrom(baseline == null ? null : baseline.beat());
  }

  /** Version 1 did not store the last QTc, from which a step to a newer engine is measured. */
  void resumeAfter(Window latest) {
    shift.remember(latest);
  }

  /** Takes a QTc that was measured elsewhere as the baseline, from the next averaged beat on. */
  void set(double qtcMillis) {
    givenQtcMillis = qtcMillis;
  }

  void add(Window window, ParameterSet parameters) {
    follow(window.limits().formula());
    AveragedBeat beat = window.averaged();
    if (beat == null || Double.isNaN(window.qtcMillis())) {
      return;
    }
    move(shift.next(window, beat, parameters));
    if (!Double.isNaN(givenQtcMillis)) {
      restart(new Baseline(window.endMicros(), givenQtcMillis, beat), formula);
      // That QTc was not read from this beat, so a better reading of the beat does not move it.
      shift.startFrom(null);
    } else if (learnedMicros < LEARNING_MICROS) {
      learn(window, beat);
    }
  }

  private void learn(Window window, AveragedBeat beat) {
    learnedQtcs = Arrays.copyOf(learnedQtcs, learnedQtcs.length + 1);
    learnedQtcs[learnedQtcs.length - 1] = window.qtcMillis();
    learnedMicros += window.endMicros() - window.startMicros();
    double median = Statistics.median(learnedQtcs);
    if (kept == null
        || Math.abs(window.qtcMillis() - median) <= Math.abs(kept.qtcMillis() - median)) {
      kept = new Baseline(window.endMicros(), window.qtcMillis(), beat);
      shift.startFrom(beat);
    }
    if (learnedMicros >= LEARNING_MICROS) {
      kept = new Baseline(window.endMicros(), median, kept.beat());
      learnedQtcs = new double[0];
    }
  }

  /** Brings what is kept into line with the formula now in use. */
  void follow(QtcFormula newFormula) {
    if (kept != null && formula != newFormula) {
      AveragedBeat beat = kept.beat();
      double qt = beat.marks().qtMillis();
      double rr = Statistics.mean(beat.strip().rrBeforeMillis(), beat.strip().rrAfterMillis());
      move(newFormula.correct(qt, rr) - formula.correct(qt, rr));
    }
    formula = newFormula;
  }

  private void move(double millis) {
    if (kept != null && Math.abs(millis) > 0) {
      kept = new Baseline(kept.micros(), kept.qtcMillis() + millis, shift.remarked(kept.beat()));
      learnedQtcs = Arrays.stream(learnedQtcs).map(qtc -> qtc + millis).toArray();
    }
  }
}
