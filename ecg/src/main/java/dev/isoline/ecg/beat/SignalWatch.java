package dev.isoline.ecg.beat;

import dev.isoline.ecg.Strip;
import dev.isoline.ecg.rhythm.Oscillation;
import dev.isoline.ecg.stage.Message;
import dev.isoline.ecg.stage.Message.Block;
import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import dev.isoline.ecg.stage.Statistics;
import java.util.function.Consumer;

/**
 * Reports each second what must not wait for a window: leads that are off, ventricular flutter or
 * fibrillation, and a readable signal with no QRS.
 */
final class SignalWatch {

  /** The shortest pause that a bed's limits can ask to hear of. */
  private static final int PAUSE = 2 * Strip.RATE_HZ;

  /** A lead must be back for this many seconds, so that a loose one gives one alert. */
  private static final int BACK_SECONDS = 5;

  /** The stretch after an R mark that holds its T wave, and the one before that holds its P. */
  private static final int AFTER_BEAT = 600 / Strip.MILLIS_PER_SAMPLE;

  private static final int BEFORE_BEAT = 240 / Strip.MILLIS_PER_SAMPLE;

  /** After a swing like this, a monitor's amplifier can be blind for the time of recovery. */
  private static final double OVERLOAD_MICROVOLTS = 6000;

  private static final int RECOVERY = 5 * Strip.RATE_HZ;

  /** More seconds than a window and the detector's lag. */
  private static final int SLOTS = 40;

  private final HeldSignal signal;
  private final UsualQrs usual;

  /** By second: the rate of a ventricular oscillation, or 0. */
  private float[] hertz = new float[SLOTS];

  /** By second: a bit for each lead that swings further than a heart makes it. */
  private int[] overloadedLeads = new int[SLOTS];

  private boolean oscillating;

  /** For how many seconds every lead has been off; negative for how many one has been on. */
  private int offSeconds;

  private long checkedTo;

  /** How much of the time since the last beat could have hidden one. */
  private long unreadable;

  SignalWatch(HeldSignal signal, UsualQrs usual) {
    this.signal = signal;
    this.usual = usual;
  }

  SignalWatch(StateReader in, HeldSignal signal, UsualQrs usual) {
    this(signal, usual);
    hertz = in.readFloats();
    overloadedLeads = in.readInts();
    oscillating = in.readBoolean();
    offSeconds = in.readInt();
    checkedTo = in.readLong();
    unreadable = in.readLong();
  }

  void save(StateWriter out) {
    out.writeFloats(hertz)
        .writeInts(overloadedLeads)
        .writeBoolean(oscillating)
        .writeInt(offSeconds);
    out.writeLong(checkedTo).writeLong(unreadable);
  }

  /** Looks at the block that the signal has just been given. */
  void add(Block block, Consumer<Message> next) {
    int slot = slot(block.first());
    hertz[slot] = 0;
    overloadedLeads[slot] = 0;
    for (int lead = 0; lead < block.microvolts().length; lead++) {
      boolean overloaded = Statistics.range(block.microvolts()[lead]) > OVERLOAD_MICROVOLTS;
      overloadedLeads[slot] |= overloaded ? 1 << lead : 0;
    }
    if (block.length() == Block.LENGTH) {
      watchLeads(block.first(), block.first() + Block.LENGTH, next);
      watchOscillation(block.first() + Block.LENGTH, next);
    }
  }

  /** The rate of the ventricular oscillation at an index, or 0. */
  double hertzAt(long index) {
    return hertz[slot(index)];
  }

  /** How many waves of ventricular oscillation a stretch holds. */
  double swingsIn(long from, long to) {
    double swings = 0;
    for (long index = from; index < to; index += Block.LENGTH) {
      swings += hertzAt(index);
    }
    return swings;
  }

  /** Reports the time since the last beat, up to a new beat or to where none has been found. */
  void watchPause(long lastR, long index, boolean beat, Consumer<Message> next) {
    if (index - lastR < PAUSE && !(beat && lastR < 0)) {
      return;
    }
    // Missing samples are no pause: nobody knows what the heart did then.
    long since = Math.max(lastR, signal.wholeFrom(index));
    unreadable = checkedTo <= since ? 0 : unreadable;
    long first = since + AFTER_BEAT;
    long last = beat ? index - BEFORE_BEAT : index;
    for (long from = Math.max(first, checkedTo); from < last; from += Block.LENGTH) {
      long to = Math.min(last, from + Block.LENGTH);
      boolean readable = hertzAt(from) == 0 && isQuiet(Math.max(first, to - Block.LENGTH), to);
      unreadable += readable ? 0 : to - from;
    }
    checkedTo = index;
    next.accept(
        new Message.Pause(signal.microsAt(since + unreadable), signal.microsAt(index), beat));
  }

  private void watchLeads(long from, long to, Consumer<Message> next) {
    long micros = signal.microsAt(to);
    if (signal.isOff(from, to)) {
      offSeconds = Math.max(0, offSeconds) + 1;
      next.accept(new Message.LeadsOff(micros - offSeconds * 1_000_000L, micros, false));
    } else if (offSeconds > -BACK_SECONDS) {
      offSeconds = Math.min(0, offSeconds) - 1;
      if (offSeconds == -BACK_SECONDS) {
        next.accept(new Message.LeadsOff(micros, micros, true));
      }
    }
  }

  private void watchOscillation(long end, Consumer<Message> next) {
    long from = end - Oscillation.SPAN;
    if (from < 0) {
      return;
    }
    int leadsOff =
        signal.leadsOffAt(from)
            | signal.leadsOffAt(from + Block.LENGTH)
            | signal.leadsOffAt(end - 1);
    Oscillation found = Oscillation.atEndOf(signal.samples(), leadsOff, oscillating);
    oscillating = found.isPresent() && (oscillating || !hasOtherCause(found, from, end));
    if (oscillating) {
      for (long index = from; index < end; index += Block.LENGTH) {
        hertz[slot(index)] = (float) found.hertz();
      }
      next.accept(new Message.Ventricular(signal.microsAt(from), signal.microsAt(end)));
    }
  }

  /**
   * Small, exact waves are atrial flutter over ventricles that stand still. And where the usual
   * beats go on, the waves are those beats' own, or an artefact.
   */
  private boolean hasOtherCause(Oscillation found, long from, long to) {
    return (found.periodic() && isQuiet(from, to)) || usual.goesOnIn(signal.samples(), from, to);
  }

  /** Whether some lead that is on holds nothing as large as this patient's QRS. */
  private boolean isQuiet(long from, long to) {
    float[][] leads = signal.samples().copy(from, (int) (to - from));
    int leadsOff = signal.leadsOffAt(from) | signal.leadsOffAt(to - 1);
    int overloaded = 0;
    for (long index = Math.max(0, from - RECOVERY); index < to; index += Block.LENGTH) {
      overloaded |= overloadedLeads[slot(index)];
    }
    for (int lead = 0; lead < leads.length; lead++) {
      if (((leadsOff | overloaded) & (1 << lead)) == 0
          && Statistics.range(leads[lead]) < usual.quietMicrovolts(lead)) {
        return true;
      }
    }
    return false;
  }

  private static int slot(long index) {
    return (int) (index / Block.LENGTH % SLOTS);
  }
}
