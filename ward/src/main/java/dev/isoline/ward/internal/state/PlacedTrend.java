package dev.isoline.ward.internal.state;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** A stay's readings on the ward's clock, as they were at one moment. */
public final class PlacedTrend {

  private static final long RECENT_MILLIS = Duration.ofHours(1).toMillis();
  private static final int RECENT_POINTS = 30;

  /** A reading on its device's clock, and what puts it on the ward's. */
  public record Place(Reading reading, long shiftMillis) {

    long start() {
      return reading.start() + shiftMillis;
    }

    long end() {
      return reading.end() + shiftMillis;
    }
  }

  private final Timeline timeline = new Timeline();
  private final List<Place> places = new ArrayList<>();

  PlacedTrend(List<Reading> byArrival) {
    for (Reading reading : byArrival) {
      places.add(new Place(reading, timeline.place(reading)));
    }
    places.replaceAll(at -> new Place(at.reading, at.shiftMillis + timeline.lineToWard()));
    places.sort(Comparator.comparingLong(Place::end));
  }

  /** The readings that overlap a stretch of the ward's clock, on that clock, oldest first. */
  public List<Reading> between(long from, long to) {
    return places.stream()
        .filter(place -> place.end() > from && place.start() <= to)
        .map(place -> place.reading.shifted(place.shiftMillis))
        .toList();
  }

  /** The reading that holds a time of the ward's clock, or else the nearest within a distance. */
  public Optional<Place> near(long at, long withinMillis) {
    ToLongFunction<Place> distance = p -> Math.max(0, Math.max(p.start() + 1 - at, at - p.end()));
    return places.stream()
        .min(Comparator.comparingLong(distance))
        .filter(place -> distance.applyAsLong(place) <= withinMillis);
  }

  /** The QTc over the newest hour in even steps, NaN where there was none. */
  float[] recentQtcMillis() {
    float[] steps = new float[RECENT_POINTS];
    List<List<Reading>> groups =
        Stream.<List<Reading>>generate(ArrayList::new).limit(RECENT_POINTS).toList();
    for (Place place : places) {
      long back =
          (places.get(places.size() - 1).end() - place.end()) * RECENT_POINTS / RECENT_MILLIS;
      if (back < RECENT_POINTS) {
        groups.get(RECENT_POINTS - 1 - (int) back).add(place.reading);
      }
    }
    for (int i = 0; i < RECENT_POINTS; i++) {
      steps[i] = Reading.mean(groups.get(i), Reading::qtcMillis, Reading::windowsWithQt);
    }
    return steps;
  }

  /** The changes of parameters and of leads. */
  List<StayEvent> changes() {
    List<StayEvent> changes = new ArrayList<>();
    Reading before = null;
    String leadsBefore = "";
    for (Place place : places) {
      Reading point = place.reading;
      if (point.backfill()) {
        continue;
      }
      if (before != null && before.parameterVersion() != point.parameterVersion()) {
        String text =
            "Parameters version " + point.parameterVersion() + ", engine " + point.engine();
        changes.add(new StayEvent(StayEvent.Kind.PARAMETERS, place.start(), text, ""));
      }
      if (point.leadsChanged()) {
        String leads = point.leads().replace(",", ", ");
        String text =
            leadsBefore.equals(point.leads()) || leadsBefore.isEmpty()
                ? "The leads seem to have changed: the beat has another shape on " + leads
                : "Leads changed from " + leadsBefore.replace(",", ", ") + " to " + leads;
        changes.add(new StayEvent(StayEvent.Kind.LEADS, place.start(), text, ""));
      }
      before = point;
      leadsBefore = point.leads().isEmpty() ? leadsBefore : point.leads();
    }
    return changes;
  }

  long clockShiftMillis() {
    return timeline.deviceToWard();
  }

  /** Where on the trend a window ends. */
  public long positionOf(Measured measured) {
    return positionOf(measured.bed(), measured.window().endMicros(), measured.arrivedAt());
  }

  /** Where on the trend something belongs that a bed's device timed and that arrived then. */
  long positionOf(String bed, long deviceMicros, long arrivedAt) {
    long at = Math.floorDiv(deviceMicros, 1000);
    return places.stream()
        .filter(p -> p.reading.bed().equals(bed) && p.reading.start() < at && at <= p.reading.end())
        .min(Comparator.comparingLong(p -> Math.abs(p.reading.arrivedAt() - arrivedAt)))
        .map(place -> at + place.shiftMillis)
        .orElseGet(
            () ->
                timeline.believes(arrivedAt) && timeline.lastBed().equals(bed)
                    ? at
                    : positionOf(arrivedAt));
  }

  /** Where on the trend a moment of the wall clock belongs: beside the signal that came then. */
  long positionOf(long wallMillis) {
    if (timeline.believes(wallMillis)) {
      return wallMillis;
    }
    long position = wallMillis;
    for (Place place : places) {
      if (place.reading.backfill()) {
        continue;
      }
      if (place.reading.arrivedAt() > wallMillis) {
        return Math.min(position, place.end());
      }
      position = place.end() + wallMillis - place.reading.arrivedAt();
    }
    return position;
  }
}
