package dev.isoline.ward.internal.state;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Seven days of one patient's readings in at most 4,416 points: every window for two hours, then
 * one point a minute up to 12 hours, then one every five minutes.
 */
final class Trend {
  static final Duration SPAN = Duration.ofDays(7);

  private static final long RECENT_MILLIS = Duration.ofHours(1).toMillis();
  private static final int RECENT_POINTS = 30;

  /**
   * @param keepMillis how far back from the newest reading this tier reaches
   * @param stepMillis the span of one point in the next tier
   * @param most a bound for when windows are short, as they are before every gap
   */
  private record Tier(long keepMillis, long stepMillis, int most, Deque<Reading> points) {
    Tier(Duration keep, Duration step, int most) {
      this(keep.toMillis(), step.toMillis(), most, new ArrayDeque<>());
    }
  }

  private final Timeline timeline = new Timeline();
  private final Tier fine = new Tier(Duration.ofHours(2), Duration.ofMinutes(1), 1000);
  private final Tier middle = new Tier(Duration.ofHours(12), Duration.ofMinutes(5), 1000);
  private final Tier coarse = new Tier(SPAN, Duration.ofMinutes(5), 2416);

  void add(Measured measured) {
    Reading placed = timeline.place(Reading.of(measured));
    fine.points.add(placed);
    while (overflows(fine, placed.end())) {
      middle.points.add(mergeOldest(fine));
    }
    while (overflows(middle, placed.end())) {
      coarse.points.add(mergeOldest(middle));
    }
    while (overflows(coarse, placed.end())) {
      coarse.points.remove();
    }
  }

  /** The readings that overlap a stretch of the ward's clock, on that clock, oldest first. */
  List<Reading> between(long from, long to) {
    long shift = timeline.lineToWard();
    return all()
        .filter(point -> point.end() + shift > from && point.start() + shift <= to)
        .map(point -> point.shifted(shift))
        .toList();
  }

  /** The QTc over the newest hour in even steps, NaN where there was none. */
  float[] recentQtcMillis() {
    float[] steps = new float[RECENT_POINTS];
    List<List<Reading>> groups =
        Stream.<List<Reading>>generate(ArrayList::new).limit(RECENT_POINTS).toList();
    for (Reading point : fine.points) {
      long back = (fine.points.getLast().end() - point.end()) * RECENT_POINTS / RECENT_MILLIS;
      if (back >= 0 && back < RECENT_POINTS) {
        groups.get(RECENT_POINTS - 1 - (int) back).add(point);
      }
    }
    for (int i = 0; i < RECENT_POINTS; i++) {
      steps[i] = Reading.mean(groups.get(i), Reading::qtcMillis, Reading::windows);
    }
    return steps;
  }

  long clockShiftMillis() {
    return timeline.deviceToWard();
  }

  /** Where on the trend something belongs that a device timed and that arrived then. */
  long positionOf(long deviceMicros, long arrivedAt) {
    return timeline.believes(arrivedAt) ? Math.floorDiv(deviceMicros, 1000) : positionOf(arrivedAt);
  }

  /** Where on the trend a moment of the wall clock belongs: beside the signal that came then. */
  long positionOf(long wallMillis) {
    if (timeline.believes(wallMillis)) {
      return wallMillis;
    }
    long position = wallMillis;
    for (Reading point : all().toList()) {
      long end = point.end() + timeline.lineToWard();
      if (point.arrivedAt() > wallMillis) {
        return Math.min(position, end);
      }
      position = end + wallMillis - point.arrivedAt();
    }
    return position;
  }

  private Stream<Reading> all() {
    return Stream.of(coarse, middle, fine).flatMap(tier -> tier.points.stream());
  }

  private static boolean overflows(Tier tier, long newest) {
    Reading oldest = tier.points.peek();
    return oldest != null
        && (tier.points.size() > tier.most
            || oldest.end() + tier.stepMillis < newest - tier.keepMillis);
  }

  private static Reading mergeOldest(Tier tier) {
    Reading first = tier.points.remove();
    List<Reading> parts = new ArrayList<>(List.of(first));
    while (!tier.points.isEmpty() && belongTogether(first, tier.points.element(), tier)) {
      parts.add(tier.points.remove());
    }
    return Reading.merge(parts);
  }

  private static boolean belongTogether(Reading a, Reading b, Tier tier) {
    return Math.floorDiv(a.start(), tier.stepMillis) == Math.floorDiv(b.start(), tier.stepMillis)
        && a.bed().equals(b.bed())
        && a.formula() == b.formula();
  }
}
