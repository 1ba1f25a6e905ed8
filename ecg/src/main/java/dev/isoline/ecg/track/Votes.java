package dev.isoline.ecg.track;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The evidence on where one mark lies. Readings near each other are averaged. Readings far apart,
 * such as the ends of a T and of a U wave, stay rival places: their mean would be neither.
 */
final class Votes {

  private static final int MOST_PLACES = 4;
  private static final double NEAR_MILLIS = 30;

  /** A rival needs this many times the weight of the place in use, so that a tie does not flap. */
  private static final double MAJORITY = 2;

  private record Place(double millis, double weight) {}

  private final List<Place> places = new ArrayList<>();

  Votes() {}

  Votes(StateReader in) {
    for (int left = in.readInt(); left > 0; left--) {
      places.add(new Place(in.readDouble(), in.readDouble()));
    }
  }

  void save(StateWriter out) {
    out.writeInt(places.size());
    places.forEach(place -> out.writeDouble(place.millis).writeDouble(place.weight));
  }

  void add(double millis, double weight) {
    if (!(weight > 0) || Double.isNaN(millis)) {
      return;
    }
    Place added = new Place(millis, weight);
    for (Place place : places.stream().sorted(nearestTo(millis)).toList()) {
      if (Math.abs(place.millis - added.millis) < NEAR_MILLIS) {
        places.remove(place);
        double sum = place.weight + added.weight;
        added = new Place(place.millis + (added.millis - place.millis) * added.weight / sum, sum);
      }
    }
    places.add(added);
    places.sort(Comparator.comparingDouble(place -> -place.weight));
    if (places.size() > MOST_PLACES) {
      places.remove(MOST_PLACES);
    }
  }

  /** Adds the votes of another beat, moved onto this one and counted at a share. */
  void add(Votes other, double moveMillis, double share) {
    other.places.forEach(place -> add(place.millis + moveMillis, place.weight * share));
  }

  double weight() {
    return places.stream().mapToDouble(Place::weight).sum();
  }

  /** Scales the votes down to at most this weight, so that later ones can still outvote them. */
  void limit(double most) {
    double share = Math.min(1, most / weight());
    places.replaceAll(place -> new Place(place.millis, place.weight * share));
  }

  /** The place that wins, given the one in use, which may be NaN. NaN if there are no votes. */
  double winner(double inUseMillis) {
    if (places.isEmpty()) {
      return Double.NaN;
    }
    Place heaviest = places.get(0);
    Place inUse = places.stream().min(nearestTo(inUseMillis)).orElseThrow();
    boolean stays =
        Math.abs(inUse.millis - inUseMillis) < NEAR_MILLIS
            && inUse.weight * MAJORITY > heaviest.weight;
    return stays ? inUse.millis : heaviest.millis;
  }

  private static Comparator<Place> nearestTo(double millis) {
    return Comparator.comparingDouble(place -> Math.abs(place.millis - millis));
  }
}
