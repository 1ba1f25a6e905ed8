package dev.isoline.ecg.track;

import dev.isoline.ecg.AppliedCorrection;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.QtcFormula;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import dev.isoline.ecg.stage.StoredValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the changes of a QT that are not the heart's, by which the baseline must move too.
 *
 * <p>If a beat is the baseline's beat stretched, the heart has changed by that stretch and no more:
 * the rest is a better reading of the same wave. If the T wave has another shape, all of the change
 * counts as the heart's. A step at a change of leads or parameters is never the heart's, and the
 * first beat after it stands in for the baseline's beat.
 */
public final class BaselineShift {

  private record Likeness(double leastQrs, double mostMisfit) {}

  private static final Likeness SAME_SHAPE = new Likeness(0.85, 0.12);

  /** After a change of leads, only a return to the very lead of a reference counts. */
  private static final Likeness SAME_LEAD = new Likeness(0.97, 0.05);

  /** A clinician's correction is a better reading unless the T wave has plainly changed. */
  private static final Likeness CORRECTED = new Likeness(0.85, 0.25);

  /** Smaller differences are the noise of the fit, and the baseline stays still. */
  private static final double LEAST_MILLIS = 12;

  /** A beat with its marks, and how far the baseline had moved in all when they were set. */
  private record Reference(AveragedBeat beat, double movedMillis) {}

  /** The baseline's own beat if it has one, and at most one later stand-in. */
  private final List<Reference> references = new ArrayList<>();

  private double movedMillis;
  private double lastQtcMillis = Double.NaN;
  private long lastMicros;
  private int lastParameters;
  private String lastCorrection = "";

  public BaselineShift() {}

  public BaselineShift(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      references.add(new Reference(StoredValues.readAveraged(in), in.readDouble()));
    }
    movedMillis = in.readDouble();
    lastQtcMillis = in.readDouble();
    lastMicros = in.readLong();
    lastParameters = in.readInt();
    lastCorrection = in.readString();
  }

  public void save(StateWriter out) {
    out.writeInt(references.size());
    for (Reference reference : references) {
      StoredValues.writeAveraged(reference.beat(), out);
      out.writeDouble(reference.movedMillis());
    }
    out.writeDouble(movedMillis).writeDouble(lastQtcMillis);
    out.writeLong(lastMicros).writeInt(lastParameters).writeString(lastCorrection);
  }

  /** Names the beat that the baseline was read from, if there is one. */
  public void startFrom(@Nullable AveragedBeat beat) {
    references.clear();
    if (beat != null) {
      references.add(new Reference(beat, movedMillis));
    }
  }

  /** The baseline's beat with the best marks known for it. */
  public AveragedBeat remarked(AveragedBeat beat) {
    boolean held =
        !references.isEmpty()
            && Arrays.deepEquals(
                references.get(0).beat().strip().microvolts(), beat.strip().microvolts());
    return held ? references.get(0).beat() : beat;
  }

  /** How far the baseline's QTc moves for this window, which has a QTc. */
  public double next(Window window, AveragedBeat averaged, ParameterSet parameters) {
    AveragedBeat beat = MeasuredLeads.measured(averaged, window.tracking().qtLead());
    AppliedCorrection correction = window.tracking().correction();
    String correctionId = correction == null ? "" : correction.id();
    boolean corrected = !correctionId.equals(lastCorrection);
    boolean leadsChanged = window.tracking().leadsChanged();
    boolean stepped = leadsChanged || parameters.hashCode() != lastParameters;
    double step = window.qtcMillis() - lastQtcMillis;
    double before = movedMillis;
    QtcFormula formula = window.limits().formula();
    if (stepped && !corrected) {
      boolean recent = window.startMicros() - lastMicros <= LastBeat.LONGEST_CARRY_MICROS;
      if (!reread(beat, formula, leadsChanged ? SAME_LEAD : SAME_SHAPE, 0)
          && recent
          && !Double.isNaN(step)) {
        movedMillis += step;
        standIn(beat);
      }
    } else if (corrected && !Double.isNaN(step)) {
      reread(beat, formula, CORRECTED, 0);
    } else {
      reread(beat, formula, SAME_SHAPE, LEAST_MILLIS);
    }
    remember(window);
    lastParameters = parameters.hashCode();
    lastCorrection = correctionId;
    return movedMillis - before;
  }

  /** Takes this as the window before the next. */
  public void remember(Window window) {
    lastQtcMillis = window.qtcMillis();
    lastMicros = window.endMicros();
  }

  /** Carries a beat's marks back to the reference most like it, if it is a stretch of that. */
  private boolean reread(AveragedBeat beat, QtcFormula formula, Likeness needed, double least) {
    List<Warp> warps = references.stream().map(known -> Warp.of(known.beat(), beat)).toList();
    Warp warp =
        warps.stream()
            .max(Comparator.comparingDouble(one -> one.qrsLikeness() - one.misfit()))
            .orElse(Warp.NONE);
    if (warp.qrsLikeness() < needed.leastQrs() || warp.misfit() > needed.mostMisfit()) {
      return false;
    }
    int index = warps.indexOf(warp);
    AveragedBeat known = references.get(index).beat();
    double qt = beat.marks().qtMillis() - warp.stretchMillis();
    double rr = Statistics.mean(known.strip().rrBeforeMillis(), known.strip().rrAfterMillis());
    double moved =
        references.get(index).movedMillis()
            + formula.correct(qt, rr)
            - formula.correct(known.marks().qtMillis(), rr);
    if (Math.abs(moved - movedMillis) >= least) {
      movedMillis = moved;
      double qrsOn = beat.marks().qrsOn() - warp.shiftMillis();
      Marks marks = known.marks().withQt(qrsOn, qrsOn + qt);
      references.set(index, new Reference(known.with(marks), moved));
    }
    return true;
  }

  private void standIn(AveragedBeat beat) {
    if (references.size() > 1) {
      references.remove(1);
    }
    references.add(new Reference(beat, movedMillis));
  }
}
