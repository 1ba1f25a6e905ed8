package dev.isoline.lab.training;

import dev.isoline.ecg.Strip;
import dev.isoline.lab.scoring.MarkedBeat;
import dev.isoline.lab.scoring.Point;

/**
 * A marked beat among its neighbours, which need not be marked themselves.
 *
 * @param beat with times from the start of its {@link MarkedLead}
 * @param rrBeforeMillis NaN if there is no beat before
 * @param rrAfterMillis NaN if there is no beat after
 */
public record PlacedBeat(MarkedBeat beat, double rrBeforeMillis, double rrAfterMillis) {

  private static final double SAME_BEAT_MILLIS = 150;

  public int rIndex() {
    return (int) beat.rIndex();
  }

  public boolean has(Point point) {
    return beat.has(point);
  }

  /** The sample nearest to a mark that the beat has. */
  public int index(Point point) {
    return (int) Math.round(beat.millis(point) / Strip.MILLIS_PER_SAMPLE);
  }

  /** Whether no unmarked beat lies between this one and a later one. */
  public boolean isFollowedBy(PlacedBeat later) {
    return !(later.beat.rMillis() - beat.rMillis() > rrAfterMillis + SAME_BEAT_MILLIS);
  }
}
