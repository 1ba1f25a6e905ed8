package dev.isoline.ecg.stage;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Limits;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Rhythm;
import dev.isoline.ecg.Strip;
import dev.isoline.ecg.Tracking;
import dev.isoline.ecg.Window;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What flows through the stages of one bed. */
public sealed interface Message {

  /** What the first stage takes. */
  sealed interface Input extends Message {}

  /** What the last stage gives. */
  sealed interface Output extends Message {}

  /**
   * Signal as it arrived.
   *
   * @param device the sender's name for its device; empty if it gives none
   * @param assigned whether somebody has assigned that device to this bed or its patient
   */
  record Samples(Chunk chunk, String device, boolean assigned) implements Input {
    public Samples(Chunk chunk) {
      this(chunk, "", false);
    }
  }

  /** Chunks have been arriving for this long by the wall clock, and have given no live window. */
  record Stalled(long millis) implements Input {}

  /** The recording is over: measure what is held. */
  record Flush() implements Input {}

  /**
   * Nothing has arrived for this long by the wall clock. It may be repeated with a growing time.
   * From the bed's {@code noDataSeconds} on, what is held is measured and {@code no_data} is
   * raised.
   */
  record Silence(long millis) implements Input {}

  record SetLimits(Limits limits) implements Input {}

  record ResetBaseline() implements Input {}

  /** A clinician gives the baseline, for example from a twelve-lead ECG. */
  record SetBaseline(double qtcMillis) implements Input {
    public SetBaseline {
      if (!(qtcMillis >= 200 && qtcMillis <= 800)) {
        throw new IllegalArgumentException(
            "a baseline QTc of " + qtcMillis + " ms is outside 200 to 800 ms");
      }
    }
  }

  /** A clinician has moved the calipers on a beat from the marks that were shown. */
  record Correct(String id, String actor, long atMillis, AveragedBeat marked, Marks shown)
      implements Input {
    public Correct {
      Marks marks = marked.marks();
      if (!(marks.qrsOn() < marks.qrsOff())
          || marks.pOn() >= marks.qrsOn()
          || marks.tOff() <= marks.qrsOff()
          || Arrays.stream(marks.toArray())
              .anyMatch(mark -> mark < Strip.millisAt(0) || mark > Strip.millisAt(Strip.LENGTH))) {
        throw new IllegalArgumentException(
            "a correction needs both ends of the QRS, and its marks in order and inside the strip");
      }
    }
  }

  /** Takes a correction back. The one before it then holds again. */
  record UndoCorrection(String id) implements Input {}

  /** Reads the T end on this lead alone, or on all leads if it is null. */
  record SetQtLead(@Nullable String lead) implements Input {
    public SetQtLead {
      if (lead != null && lead.length() > Chunk.MAX_LEAD_NAME_LENGTH) {
        throw new IllegalArgumentException(
            "the name of the QT lead is over " + Chunk.MAX_LEAD_NAME_LENGTH + " characters");
      }
    }
  }

  record Acknowledge(Alert.Kind kind, long raisedMicros) implements Input {}

  /**
   * The patient leaves: what is held is measured, open alerts are cleared and {@link Departed}
   * comes out last. The caller then drops all stages of the bed.
   */
  record Discharge() implements Input {}

  /** A patient arrives from another bed with what {@link Departed} gave there. */
  record Adopt(Limits limits, @Nullable Baseline baseline) implements Input {}

  /**
   * The patient is now on another monitor, or a first one, whose clock reads this. The time since
   * the last signal is no gap, because the two clocks need not agree.
   */
  record Moved(long micros) implements Input {}

  record Measured(Event event) implements Output {}

  record Departed(Limits limits, @Nullable Baseline baseline) implements Output {}

  /**
   * A chunk that is not measured. Duplicates are not reported.
   *
   * @param device the name that its sender gave, if that is known
   */
  record Refused(Chunk chunk, Cause cause, String device) implements Output {
    public enum Cause {
      /** The signal has moved on without it, and it fills no gap. */
      TOO_LATE,
      SECOND_DEVICE
    }

    public Refused(Chunk chunk, Cause cause) {
      this(chunk, cause, "");
    }
  }

  /** The results that follow, up to the next input, come from this device. */
  record Source(String device) implements Output {}

  /** A window of old signal that came beside the live one. It is for the trend only. */
  record Backfilled(Window window) implements Output {}

  /**
   * A chunk that fills a gap in the live signal.
   *
   * @param states how to save each stage that knows something of the patient, by its class, so that
   *     backfill is measured with the same formula and calipers
   */
  record Backfill(Chunk chunk, Map<Class<?>, Consumer<StateWriter>> states) implements Message {
    public Backfill(Chunk chunk) {
      this(chunk, Map.of());
    }

    public Backfill with(Class<?> stage, Consumer<StateWriter> save) {
      Map<Class<?>, Consumer<StateWriter>> more = new HashMap<>(states);
      more.put(stage, save);
      return new Backfill(chunk, more);
    }
  }

  /** A second device has begun to send for this bed, or has stopped. */
  record SecondDevice(boolean present) implements Message {}

  /** A run is signal with no gap and no change of rate or leads. Its samples count from 0. */
  record RunStart(long originMicros, double sourceRateHz, List<String> leads) implements Message {}

  /** The run is over: every stage gives up what it holds before it passes this on. */
  record RunEnd() implements Message {}

  /** The device's clock has drifted from the count of samples: move the run's origin. */
  record ClockStep(long micros) implements Message {}

  /**
   * Signal at {@link Strip#RATE_HZ} with the baseline removed. Every block of a run but the last
   * has {@link #LENGTH} samples, so later stages cannot tell how the input was chunked.
   *
   * @param first index in the run of the first sample
   * @param microvolts samples by lead; a missing stretch is flat
   * @param leadsOff a bit for each lead that is missing or flat for most of the block
   */
  record Block(long first, float[][] microvolts, int leadsOff) implements Message {
    public static final int LENGTH = Strip.RATE_HZ;

    public int length() {
      return microvolts[0].length;
    }
  }

  /** No lead has samples in this stretch of the {@link Block} that follows. Indexes in the run. */
  record Hole(long from, long to) implements Message {}

  /**
   * Follows each {@link Block}, and comes once more before {@link RunEnd}.
   *
   * @param rIndexes new R marks, ascending, as indexes in the run
   * @param settledIndex no later R mark will lie before this; it never falls, and lags the signal
   *     by at most {@link #MAX_LAG} samples
   */
  record Detected(long[] rIndexes, long settledIndex) implements Message {
    public static final int MAX_LAG = 10 * Strip.RATE_HZ;
  }

  /** There was signal but no QRS from one time to another; {@code over} when a beat ended it. */
  record Pause(long fromMicros, long toMicros, boolean over) implements Message {}

  /** Every lead has been flat or missing since a time; {@code over} when one has come back. */
  record LeadsOff(long fromMicros, long toMicros, boolean over) implements Message {}

  /** A stretch of ventricular rhythm. Stretches may overlap, and need not come in order. */
  record Ventricular(long fromMicros, long toMicros) implements Message {}

  /** What delineation found in one window, before rates are smoothed and values withheld. */
  record Survey(
      long startMicros,
      long endMicros,
      Window.Status status,
      int beats,
      double meanRrMillis,
      @Nullable AveragedBeat averaged,
      double prSpreadMillis,
      double qtSpreadMillis,
      Rhythm rhythm)
      implements Message {

    /** The same window, which must have an averaged beat, read in another way. */
    public Survey with(Window.Status newStatus, Marks marks, double newQtSpreadMillis) {
      AveragedBeat remarked = Objects.requireNonNull(averaged).with(marks);
      return new Survey(
          startMicros,
          endMicros,
          newStatus,
          beats,
          meanRrMillis,
          remarked,
          prSpreadMillis,
          newQtSpreadMillis,
          rhythm.withQtMovedBy(marks.qtMillis() - averaged.marks().qtMillis()));
    }
  }

  /** A survey whose marks follow the patient's earlier beats, and what they rest on. */
  record Tracked(Survey survey, Tracking tracking) implements Message {}
}
