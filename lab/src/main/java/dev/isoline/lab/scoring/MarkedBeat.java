package dev.isoline.lab.scoring;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import java.util.Arrays;
import java.util.List;
import java.util.stream.StreamSupport;

/**
 * A beat as a cardiologist or an engine marked it.
 *
 * @param rMillis time of the R mark from the record's start
 * @param marks times from that R mark
 */
public record MarkedBeat(double rMillis, Marks marks) {

  /** The beats among the events of a recording that starts at time 0. */
  public static List<MarkedBeat> among(List<Event> events) {
    return events.stream()
        .filter(Beat.class::isInstance)
        .map(Beat.class::cast)
        .map(beat -> new MarkedBeat(beat.rMicros() / 1000.0, beat.marks()))
        .toList();
  }

  /** The chunks that come within a margin of any of the beats. */
  public static List<Chunk> chunksNear(
      List<MarkedBeat> beats, double marginMillis, Iterable<Chunk> chunks) {
    return StreamSupport.stream(chunks.spliterator(), false)
        .filter(
            chunk ->
                beats.stream()
                    .anyMatch(
                        beat ->
                            beat.isWithin(chunk.startMicros(), chunk.endMicros(), marginMillis)))
        .toList();
  }

  boolean isWithin(long startMicros, long endMicros, double marginMillis) {
    return rMillis >= startMicros / 1000.0 - marginMillis
        && rMillis < endMicros / 1000.0 + marginMillis;
  }

  /** A beat from seven times from the record's start, in the order of {@link Point}. */
  static MarkedBeat at(double rMillis, double[] millis) {
    return new MarkedBeat(rMillis, Marks.of(Arrays.stream(millis).map(t -> t - rMillis).toArray()));
  }

  /** Time of a mark from the record's start; NaN if there is none. */
  public double millis(Point point) {
    return rMillis + point.of(marks);
  }

  public boolean has(Point point) {
    return !Double.isNaN(point.of(marks));
  }

  /** The sample nearest to the R mark at {@link Strip#RATE_HZ}. */
  public long rIndex() {
    return Math.round(rMillis / Strip.MILLIS_PER_SAMPLE);
  }

  /** The same marks, measured from another R mark. */
  public Marks marksFrom(double otherRMillis) {
    return Marks.of(Arrays.stream(marks.toArray()).map(t -> t + rMillis - otherRMillis).toArray());
  }
}
