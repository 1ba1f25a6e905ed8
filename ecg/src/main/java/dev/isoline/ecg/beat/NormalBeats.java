package dev.isoline.ecg.beat;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.beat.ShapeGroup.Member;
import dev.isoline.ecg.stage.Statistics;
import java.util.Arrays;
import java.util.List;

/** Which beats of a window are normal, from their shape and timing. */
final class NormalBeats {

  private static final double EARLY = 0.8;

  /** Past this no beat is early, since there is no pace to be ahead of. */
  private static final double IRREGULAR = 0.08;

  private final Beat.Kind[] kinds;
  private final double irregularity;

  NormalBeats(List<Complex> complexes, ShapeGroup usual) {
    kinds = new Beat.Kind[complexes.size()];
    Arrays.fill(kinds, Beat.Kind.ECTOPIC);
    usual.members().forEach(member -> kinds[member.position()] = Beat.Kind.NORMAL);
    double[] rrMillis = new double[kinds.length];
    double[] changes = new double[kinds.length];
    for (int i = 0; i < kinds.length; i++) {
      boolean betweenUsual = isNormal(i) && isNormal(i - 1);
      rrMillis[i] = betweenUsual ? complexes.get(i).rrBeforeMillis() : Double.NaN;
      changes[i] = i == 0 ? Double.NaN : Math.abs(rrMillis[i] - rrMillis[i - 1]);
    }
    double usualRr = Statistics.median(rrMillis);
    irregularity = Statistics.median(changes) / usualRr;
    for (int i = 0; i < kinds.length && !isIrregular(); i++) {
      // A sudden, lasting rise in rate makes one early beat and not a window of them.
      boolean aheadOfLast = i == 0 || !(rrMillis[i] >= EARLY * rrMillis[i - 1]);
      if (rrMillis[i] < EARLY * usualRr && aheadOfLast) {
        kinds[i] = Beat.Kind.PREMATURE;
      }
    }
  }

  Beat.Kind kindOf(Member member) {
    return kinds[member.position()];
  }

  /** Whether RR changes from beat to beat as it does in atrial fibrillation. */
  boolean isIrregular() {
    return irregularity > IRREGULAR;
  }

  /** Whether a beat and both its neighbours are normal. */
  boolean isUndisturbed(Member member) {
    int i = member.position();
    return isNormal(i - 1) && isNormal(i) && isNormal(i + 1);
  }

  private boolean isNormal(int i) {
    return i < 0 || i >= kinds.length || kinds[i] == Beat.Kind.NORMAL;
  }
}
