package dev.isoline.producers.gateway;

import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.schemas.mapping.BedIds;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the id of the bed at an HL7 location: point of care, room and bed, joined by dashes. The
 * facility goes in front only where two facilities must be told apart, so a site with one keeps its
 * ids. Unless the settings name this site's facility, the first to use a name keeps it.
 */
final class BedNames {
  private static final int FACILITY = 3;

  private final Hl7Settings settings;
  private final Map<List<String>, String> idsByLocation = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  BedNames(Hl7Settings settings) {
    this.settings = settings;
  }

  /** Point of care, room, bed and facility of a field of PV1. */
  static List<String> location(Hl7Message message, int field) {
    return IntStream.rangeClosed(1, 4)
        .mapToObj(component -> message.names("PV1", field, component).get(0))
        .toList();
  }

  static String plainName(List<String> location) {
    return location.subList(0, FACILITY).stream()
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("-"));
  }

  /** The monitored bed in a field of PV1, if it names one. */
  @Nullable String bed(Hl7Message message, int field) {
    return bed(location(message, field));
  }

  /** A point of care with neither room nor bed is a corridor or a clinic, not a bed. */
  synchronized @Nullable String bed(List<String> location) {
    boolean monitored = settings.units().isEmpty() || settings.units().contains(location.get(0));
    if (!monitored || (location.get(1) + location.get(2)).isEmpty()) {
      return null;
    }
    String plain = plainName(location);
    String facility = location.get(FACILITY);
    String apart = facility + "-" + plain;
    if (facility.isEmpty() || settings.facilities().contains(facility)) {
      return BedIds.checked(plain);
    }
    return BedIds.checked(
        settings.facilities().isEmpty()
            ? idsByLocation.getOrDefault(location, taken.contains(plain) ? apart : plain)
            : apart);
  }

  /** Whether this is the first use of a location whose plain name another facility has. */
  synchronized boolean isNewClash(List<String> location) {
    return settings.facilities().isEmpty()
        && !location.get(FACILITY).isEmpty()
        && !idsByLocation.containsKey(location)
        && taken.contains(plainName(location));
  }

  /** Notes the id that a location was given. */
  synchronized void remember(List<String> location, String bed) {
    if (location.size() > FACILITY && !location.get(FACILITY).isEmpty()) {
      idsByLocation.putIfAbsent(List.copyOf(location), bed);
      taken.add(plainName(location));
    }
  }
}
