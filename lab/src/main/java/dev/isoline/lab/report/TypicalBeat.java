package dev.isoline.lab.report;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Marks;
import dev.isoline.lab.scoring.Interval;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.Point;
import dev.isoline.lab.scoring.RecordErrors;
import dev.isoline.records.files.Signal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The beat of a record whose QT error is nearest the record's median, kept for drawing.
 *
 * @param found the engine's marks, from the reference's R mark
 * @param startMillis time of the signal's first sample from that R mark
 */
public record TypicalBeat(MarkedBeat reference, Marks found, Signal signal, double startMillis) {

  static final double BEFORE_MILLIS = 450;
  static final double AFTER_MILLIS = 850;

  /** Empty if the reference has no QT. */
  static Optional<TypicalBeat> of(RecordErrors errors, Iterable<Chunk> chunks) {
    double median = errors.medianError(Interval.QT);
    return IntStream.range(0, errors.reference().size())
        .boxed()
        .filter(beat -> !Double.isNaN(Interval.QT.of(errors.reference().get(beat).marks())))
        .min(Comparator.comparingDouble(beat -> Math.abs(errors.error(Interval.QT, beat) - median)))
        .flatMap(beat -> cut(errors, beat, chunks));
  }

  private static Optional<TypicalBeat> cut(RecordErrors errors, int beat, Iterable<Chunk> chunks) {
    MarkedBeat reference = errors.reference().get(beat);
    List<Chunk> near = MarkedBeat.chunksNear(List.of(reference), AFTER_MILLIS, chunks);
    if (near.isEmpty()) {
      return Optional.empty();
    }
    Signal signal = Signal.of(near);
    double samplesPerMilli = signal.rateHz() / 1000;
    double startMillis = near.get(0).startMicros() / 1000.0 - reference.rMillis();
    int to = (int) Math.min(signal.length(), (AFTER_MILLIS - startMillis) * samplesPerMilli);
    int from = (int) Math.min(to, Math.max(0, (-BEFORE_MILLIS - startMillis) * samplesPerMilli));
    double[] found =
        Point.ALL.stream()
            .mapToDouble(p -> p.of(reference.marks()) + errors.error(p, beat))
            .toArray();
    return Optional.of(
        new TypicalBeat(
            reference,
            Marks.of(found),
            signal.slice(from, to),
            startMillis + from / samplesPerMilli));
  }
}
