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
  private static final int LONGEST_RR = 800 / Strip.MILLIS_PER_SAMPLE;

  /** A run starts and ends this many samples from its first and last R marks. */
  private static final int EDGE = 25;

  /** What one window holds. A run that goes on is in each of its windows. */
  record Found(int unmarkedBeats, int couplets, List<Message.Ventricular> runs) {}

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
    int unmarked = 0;
    List<Message.Ventricular> runs = new ArrayList<>();
    boolean grown = false;
    for (int i = 0; i < complexes.size(); i++) {
      List<Long> beats = unmarkedBefore(signal, complexes, classes, i);
      unmarked += beats.size();
      long own = complexes.get(i).rIndex();
      beats.add(own);
      for (long r : beats) {
        boolean ventricular = r != own || classes.originAt(i) == Origin.VENTRICULAR;
        if (!ventricular || r - lastR > LONGEST_RR) {
          couplets += inRow == 2 ? 1 : 0;
          if (grown) {
            addIfRun(signal, runs);
          }
          inRow = 0;
        }
        if (ventricular) {
          firstR = inRow++ == 0 ? r : firstR;
          lastR = r;
          grown = true;
        }
      }
    }
    addIfRun(signal, runs);
    return new Found(unmarked, couplets, runs);
  }

  /** The detector skips beats of a fast run. They are copies of a ventricular beat beside them. */
  private static List<Long> unmarkedBefore(
      HeldSignal signal, List<Complex> complexes, BeatClasses classes, int i) {
    int model = classes.originAt(i) == Origin.VENTRICULAR ? i : i - 1;
    if (i == 0 || classes.originAt(model) != Origin.VENTRICULAR) {
      return new ArrayList<>();
    }
    return QrsShape.at(signal.samples(), complexes.get(model).rIndex())
        .copiesIn(signal.samples(), complexes.get(i - 1).rIndex(), complexes.get(i).rIndex());
  }

  private void addIfRun(HeldSignal signal, List<Message.Ventricular> runs) {
    if (inRow >= FEWEST
        && (lastR - firstR) * Strip.MILLIS_PER_SAMPLE < (inRow - 1) * BeatClasses.FAST_RR_MILLIS) {
      runs.add(
          new Message.Ventricular(signal.microsAt(firstR - EDGE), signal.microsAt(lastR + EDGE)));
    }
  }
}
