package dev.isoline.ecg.beat;

import dev.isoline.ecg.stage.SampleBuffer;
import dev.isoline.ecg.stage.Statistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Compares the QRS complexes of a window. A lead counts by how well its beats repeat. */
final class QrsShapes {

  static final int MAX_SHIFT = 14;

  /** A match that needs more than {@link #MAX_SHIFT} is believed only if it is this good. */
  static final double FAR_MATCH = 0.86;

  /** Two beats that match this badly may only have their R marks on different waves. */
  private static final double MARKED_APART = 0.5;

  private static final double SAME_IN_ONE_LEAD = 0.92;

  private final List<Complex> complexes;
  private final List<QrsShape> shapes;
  private final double[] leadWeights;
  private final double usualLikeness;

  QrsShapes(SampleBuffer signal, List<Complex> complexes) {
    this.complexes = complexes;
    shapes = complexes.stream().map(complex -> QrsShape.at(signal, complex.rIndex())).toList();
    leadWeights = new double[signal.leadCount()];
    double total = 0;
    double sum = 0;
    for (int lead = 0; lead < leadWeights.length; lead++) {
      double repeatability = repeatability(lead);
      leadWeights[lead] = 1 / ((1.03 - repeatability) * (1.03 - repeatability));
      total += leadWeights[lead];
      sum += leadWeights[lead] * repeatability;
    }
    usualLikeness = sum / total;
  }

  /** How alike two beats of one shape are in this window; noise lowers it. */
  double usualLikeness() {
    return usualLikeness;
  }

  /** From -1 to 1, with the second beat moved by some samples. */
  double likeness(int beat, int other, int shift) {
    int leadsOff = complexes.get(beat).leadsOff() | complexes.get(other).leadsOff();
    return overLeads(leadsOff, lead -> shapes.get(beat).likeness(lead, shapes.get(other), shift));
  }

  /** How like a shape the beat is, at the shift that suits best. */
  double bestLikeness(QrsShape shape, int beat) {
    double best = -1;
    for (int shift = -QrsShape.FARTHEST_SHIFT; shift <= QrsShape.FARTHEST_SHIFT; shift++) {
      int by = shift;
      best =
          Math.max(
              best,
              overLeads(
                  complexes.get(beat).leadsOff(),
                  lead -> shape.likeness(lead, shapes.get(beat), by)));
    }
    return best;
  }

  /** The same in the one lead where it is highest. */
  double bestLeadLikeness(QrsShape shape, int beat) {
    double best = -1;
    for (int lead = 0; lead < leadWeights.length; lead++) {
      best = Math.max(best, shape.bestLikeness(lead, shapes.get(beat)));
    }
    return best;
  }

  /** The beat's width as a multiple of a shape's. */
  double widthOver(QrsShape shape, int beat) {
    return overLeads(complexes.get(beat).leadsOff(), lead -> shapes.get(beat).width(lead))
        / overLeads(complexes.get(beat).leadsOff(), shape::width);
  }

  double width(int beat) {
    return overLeads(complexes.get(beat).leadsOff(), lead -> shapes.get(beat).width(lead));
  }

  double sizeOver(QrsShape shape, int beat) {
    return overLeads(complexes.get(beat).leadsOff(), lead -> shapes.get(beat).microvolts(lead))
        / overLeads(complexes.get(beat).leadsOff(), shape::microvolts);
  }

  private double overLeads(int leadsOff, IntToDoubleFunction value) {
    double total = 0;
    double sum = 0;
    for (int lead = 0; lead < leadWeights.length; lead++) {
      if ((leadsOff & (1 << lead)) == 0) {
        total += leadWeights[lead];
        sum += leadWeights[lead] * value.applyAsDouble(lead);
      }
    }
    return total == 0 ? 0 : sum / total;
  }

  /** Each beat meets the next two, so that alternating shapes do not look like noise. */
  private double repeatability(int lead) {
    double[] best = new double[shapes.size()];
    for (int beat = 0; beat < best.length; beat++) {
      for (int other = beat + 1; other < Math.min(best.length, beat + 3); other++) {
        double likeness = shapes.get(beat).likeness(lead, shapes.get(other), 0);
        if (likeness < MARKED_APART) {
          double shifted = shapes.get(beat).bestLikeness(lead, shapes.get(other));
          likeness = shifted >= SAME_IN_ONE_LEAD ? shifted : likeness;
        }
        best[beat] = Math.max(best[beat], likeness);
        best[other] = Math.max(best[other], likeness);
      }
    }
    return Statistics.median(best);
  }
}
