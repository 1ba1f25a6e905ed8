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
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What flows through the stages of one bed. */
public sealed interface Message {

  /** What the first stage takes. */
  sealed interface Input extends Message {}

  /** What the last stage gives. */
  sealed interface Output extends Message {}

  record Samples(Chunk chunk) implements Input {}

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
  record SetQtLead(@Nullable String lead) implements Input {}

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

  /** A chunk that came after the signal had moved on without it. Duplicates are not reported. */
  record TooLate(Chunk chunk) implements Output {}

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
          rhythm);
    }
  }

  /** A survey whose marks follow the patient's earlier beats, and what they rest on. */
  record Tracked(Survey survey, Tracking tracking) implements Message {}
}
