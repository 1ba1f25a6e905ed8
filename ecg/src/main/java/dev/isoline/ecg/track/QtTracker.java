package dev.isoline.ecg.track;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * Follows one patient's QT from window to window.
 *
 * <p>It remembers a few shapes of the patient's beat, each with the engine's readings of all the
 * windows that looked like it. Each shape is {@linkplain Warp stretched} onto a new beat, and its
 * votes count as far as it fits. So an unchanged beat keeps its QT whatever one reading says, a
 * stretched beat changes it at once, and a beat of a new shape is left to the engine.
 */
final class QtTracker {

  private static final int MOST_SHAPES = 4;

  /** The votes that a shape can hold. A usual window is one vote. */
  private static final double MOST_VOTES = 40;

  /** A shape with this many votes gives a QT to a beat like it that the engine gives none. */
  private static final double SURE_VOTES = 2;

  private static final double INHERITED_VOTES = 6;
  private static final double CARRIED_VOTES = 4;
  private static final double ANCHOR_VOTES = 2000;

  /** A shape's votes count half at this misfit, and fall with its square beyond. */
  private static final double HALF_MISFIT = 0.06;

  private static final double HALF_STRETCH_MILLIS = 50;
  private static final double KNOWN_LIKENESS = 0.6;
  private static final double OTHER_QRS = 0.6;
  private static final double SAME_QRS = 0.9;
  private static final double USUAL_SPREAD_MILLIS = 25;

  /**
   * @param marks with no T end if neither the engine nor a known shape gives one
   * @param anchored whether a clinician's calipers decided the QT
   */
  record Result(Marks marks, boolean anchored) {}

  /** The shape that was last used comes first. */
  private final List<KnownBeat> shapes = new ArrayList<>();

  QtTracker() {}

  QtTracker(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      shapes.add(KnownBeat.read(in));
    }
  }

  void save(StateWriter out) {
    out.writeInt(shapes.size());
    shapes.forEach(shape -> shape.save(out));
  }

  void forget() {
    shapes.clear();
  }

  /** Drops what the engine has said, and keeps what a clinician has. */
  void forgetReadings() {
    shapes.removeIf(shape -> !shape.anchored());
  }

  void anchor(AveragedBeat marked) {
    remember(KnownBeat.of(marked, ANCHOR_VOTES, true));
  }

  /** Starts a beat on new leads from the QT of the old ones, which the engine may then outvote. */
  void carry(AveragedBeat beat, double qtMillis, boolean anchored) {
    Marks marks = beat.marks();
    if (shapes.stream().allMatch(shape -> likeness(Warp.of(shape.beat(), beat)) < KNOWN_LIKENESS)) {
      AveragedBeat carried = beat.with(marks.withQt(marks.qrsOn(), marks.qrsOn() + qtMillis));
      remember(KnownBeat.of(carried, anchored ? ANCHOR_VOTES : CARRIED_VOTES, anchored));
    }
  }

  /** Takes a beat with the engine's marks and their ±, and gives the marks to report. */
  Result follow(AveragedBeat beat, double spreadMillis) {
    Marks read = beat.marks();
    double vote = Double.isNaN(read.tOff()) ? 0 : weight(spreadMillis);
    var belief = KnownBeat.of(beat, vote, false);
    List<Warp> warps = shapes.stream().map(shape -> Warp.of(shape.beat(), beat)).toList();
    int best = -1;
    double bestLikeness = 0;
    double anchorVotes = 0;
    Marks expected = Marks.NONE;
    double expectedVotes = 0;
    for (int i = 0; i < shapes.size(); i++) {
      KnownBeat shape = shapes.get(i);
      Warp warp = warps.get(i);
      double likeness = likeness(warp);
      belief.qrsOn().add(shape.qrsOn(), warp.shiftMillis(), likeness);
      belief.tOff().add(shape.tOff(), warp.tEndMoveMillis(), likeness);
      anchorVotes += shape.anchored() ? likeness * ANCHOR_VOTES : 0;
      if (likeness > bestLikeness) {
        best = i;
        bestLikeness = likeness;
      }
      double votes = likeness * shape.tOff().weight();
      if ((i == 0 && votes > vote) || votes > 4 * expectedVotes) {
        Marks known = shape.beat().marks();
        expected =
            read.withQt(known.qrsOn() + warp.shiftMillis(), known.tOff() + warp.tEndMoveMillis());
        expectedVotes = votes;
      }
    }
    boolean anchored = anchorVotes > MOST_VOTES;
    if (vote == 0 && (bestLikeness < KNOWN_LIKENESS || belief.tOff().weight() < SURE_VOTES)) {
      return new Result(read, anchored);
    }
    Marks marks =
        read.withQt(belief.qrsOn().winner(expected.qrsOn()), belief.tOff().winner(expected.tOff()));
    for (int i = 0; i < shapes.size(); i++) {
      learn(i, warps.get(i), read, vote, marks);
    }
    if (bestLikeness >= KNOWN_LIKENESS) {
      shapes.add(0, shapes.remove(best));
    } else {
      belief.qrsOn().limit(anchored ? MOST_VOTES : INHERITED_VOTES);
      belief.tOff().limit(anchored ? MOST_VOTES : INHERITED_VOTES);
      remember(belief.with(beat.with(marks)));
    }
    return new Result(marks, anchored);
  }

  private void learn(int index, Warp warp, Marks read, double vote, Marks decided) {
    KnownBeat shape = shapes.get(index);
    if (shape.anchored()) {
      return;
    }
    shape.qrsOn().add(read.qrsOn() - warp.shiftMillis(), vote * likeness(warp));
    shape.tOff().add(read.tOff() - warp.tEndMoveMillis(), vote * likeness(warp));
    shape.qrsOn().limit(MOST_VOTES);
    shape.tOff().limit(MOST_VOTES);
    if (likeness(warp) >= KNOWN_LIKENESS) {
      Marks back =
          shape
              .beat()
              .marks()
              .withQt(decided.qrsOn() - warp.shiftMillis(), decided.tOff() - warp.tEndMoveMillis());
      shapes.set(index, shape.with(shape.beat().with(back)));
    }
  }

  /** Makes room by dropping the shape that was used longest ago, but an anchor last. */
  private void remember(KnownBeat shape) {
    if (shapes.size() == MOST_SHAPES) {
      int oldest = shapes.size() - 1;
      while (oldest > 0 && shapes.get(oldest).anchored()) {
        oldest--;
      }
      shapes.remove(oldest);
    }
    shapes.add(0, shape);
  }

  /** From 0 to 1: how far a known shape's votes count for a beat. */
  private static double likeness(Warp warp) {
    double qrs = (warp.qrsLikeness() - OTHER_QRS) / (SAME_QRS - OTHER_QRS);
    double misfit = warp.misfit() / HALF_MISFIT;
    double stretch = warp.stretchMillis() / HALF_STRETCH_MILLIS;
    return Math.max(0, Math.min(1, qrs))
        * (1 - warp.misfit())
        / ((1 + misfit * misfit) * (1 + stretch * stretch));
  }

  private static double weight(double spreadMillis) {
    return spreadMillis > USUAL_SPREAD_MILLIS ? USUAL_SPREAD_MILLIS / spreadMillis : 1;
  }
}
