package dev.isoline.ecg.beat;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.beat.BeatClasses.Origin;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.List;

/** Finds couplets and runs of ventricular beats, also across the edge of a window. */
final class VentricularRuns {

  /** The beats of a run. */
  private static final int FEWEST = 3;

  /** With a longer RR than this, two ventricular beats are not in a row. */
  private static final double LONGEST_RR_MILLIS = 800;

  /** A run starts and ends this many samples from its first and last R marks. */
  private static final int EDGE = 25;

  /** What one window holds. A run that goes on is in each of its windows. */
  record Found(int couplets, List<Message.Ventricular> runs) {}

  private int inRow;
  private long firstR;
  private long lastR;

  VentricularRuns() {}

  VentricularRuns(StateReader in) {
    inRow = in.readInt();
    firstR = in.readLong();
    lastR = in.readLong();
  }

  void save(StateWriter out) {
    out.writeInt(inRow).writeLong(firstR).writeLong(lastR);
  }

  void forget() {
    inRow = 0;
  }

  Found find(HeldSignal signal, List<Complex> complexes, BeatClasses classes) {
    int couplets = 0;
    List<Message.Ventricular> runs = new ArrayList<>();
    for (int i = 0; i < complexes.size(); i++) {
      Complex beat = complexes.get(i);
      boolean ventricular = classes.originAt(i) == Origin.VENTRICULAR;
      if (inRow > 0 && !(ventricular && beat.rrBeforeMillis() <= LONGEST_RR_MILLIS)) {
        couplets += inRow == 2 ? 1 : 0;
        if (i > 0) {
          addIfRun(signal, runs);
        }
        inRow = 0;
      }
      if (ventricular) {
        firstR = inRow++ == 0 ? beat.rIndex() : firstR;
        lastR = beat.rIndex();
      }
    }
    addIfRun(signal, runs);
    return new Found(couplets, runs);
  }

  private void addIfRun(HeldSignal signal, List<Message.Ventricular> runs) {
    if (inRow >= FEWEST
        && (lastR - firstR) * Strip.MILLIS_PER_SAMPLE < (inRow - 1) * BeatClasses.FAST_RR_MILLIS) {
      runs.add(
          new Message.Ventricular(signal.microsAt(firstR - EDGE), signal.microsAt(lastR + EDGE)));
    }
  }
}
