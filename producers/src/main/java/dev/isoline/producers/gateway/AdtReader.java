package dev.isoline.producers.gateway;

import dev.isoline.access.Digests;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Hl7Times;
import dev.isoline.schemas.avro.MovementKind;
import dev.isoline.schemas.avro.PatientMovement;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the movements out of an ADT message. Of the PID segment only the identifier is read. */
record AdtReader(Hl7Settings settings, InstantSource clock) {
  static final int MAX_ID_LENGTH = 64;

  private static final int MAX_PATIENTS = 16;
  private static final Set<String> CANCELLATIONS = Set.of("A11", "A12", "A13");

  /** An event that is dated further ahead would outrank all that really follow it. */
  private static final Duration LONGEST_LEAD = Duration.ofHours(24);

  /** A patient's segments; one that is absent reads as empty. */
  private record Group(Hl7Message pid, Hl7Message pv1, Hl7Message mrg) {}

  private record Identifier(String number, @Nullable String authority) {}

  /** What stands for an identifier in {@code ecg.movements}. */
  static String digest(String identifier) {
    return Digests.sha256(identifier).substring(0, 32);
  }

  /**
   * None for an event that moves nobody. The beds are not yet set. Whatever is wrong is an {@link
   * IllegalArgumentException} that names the field.
   */
  List<AdtEvent> read(Hl7Message message) {
    String stated = message.get("MSH", 9, 2);
    String event = stated.isEmpty() ? message.get("EVN", 1) : stated;
    MovementKind kind = kindOf(event);
    if (kind == MovementKind.UNKNOWN) {
      return List.of();
    }
    if (message.get("MSH", 10).isBlank()) {
      throw new IllegalArgumentException("MSH-10 has no message control id");
    }
    List<Group> groups = List.of(new Group(message, message, message));
    if (event.equals("A17") || kind == MovementKind.MERGE) {
      groups = groups(message);
      if (event.equals("A17") && groups.size() != 2) {
        throw new IllegalArgumentException(
            "A17 (swap) needs a PID and a PV1 for each of two patients");
      }
    }
    return groups.stream().map(group -> event(message, event, kind, group)).toList();
  }

  private static MovementKind kindOf(String event) {
    return switch (event) {
      case "A01", "A04", "A13" -> MovementKind.ARRIVAL;
      case "A02", "A12", "A17" -> MovementKind.TRANSFER;
      case "A06", "A07" -> MovementKind.CLASS_CHANGE;
      case "A03", "A11" -> MovementKind.DEPARTURE;
      case "A18", "A34", "A40", "A47" -> MovementKind.MERGE;
      default -> MovementKind.UNKNOWN;
    };
  }

  private static List<Group> groups(Hl7Message message) {
    List<Group> groups = new ArrayList<>();
    for (Hl7Message segment : message.segments()) {
      int last = groups.size() - 1;
      if (segment.name().equals("PID")) {
        groups.add(new Group(segment, segment, segment));
      } else if (last >= 0 && segment.name().equals("PV1")) {
        groups.set(last, new Group(groups.get(last).pid(), segment, groups.get(last).mrg()));
      } else if (last >= 0 && segment.name().equals("MRG")) {
        groups.set(last, new Group(groups.get(last).pid(), groups.get(last).pv1(), segment));
      }
    }
    if (groups.isEmpty() || groups.size() > MAX_PATIENTS) {
      throw new IllegalArgumentException(
          "the message needs 1 to " + MAX_PATIENTS + " PID segments");
    }
    return groups;
  }

  private AdtEvent event(Hl7Message message, String event, MovementKind kind, Group group) {
    List<String> location = checked("PV1-3", BedNames.location(group.pv1(), 3));
    if (event.matches("A01|A02|A17") && BedNames.plainName(location).isEmpty()) {
      throw new IllegalArgumentException("PV1-3 names no location");
    }
    Identifier patient = identifier(group.pid(), "PID", 3);
    String visit = optional("PV1-19", group.pv1().get("PV1", 19));
    String formerVisit = optional("MRG-5", group.mrg().get("MRG", 5));
    PatientMovement.Builder movement =
        PatientMovement.newBuilder()
            .setKind(kind)
            .setCancels(CANCELLATIONS.contains(event))
            .setPatient(digest(patient.number()))
            .setAuthority(patient.authority())
            .setVisit(visit == null ? null : digest(visit))
            .setFormerVisit(formerVisit == null ? null : digest(formerVisit))
            .setOutpatient(group.pv1().get("PV1", 2).strip().matches("[OPR]"))
            .setControlId(
                message
                    .get("MSH", 10)
                    .substring(0, Math.min(message.get("MSH", 10).length(), 200)));
    String content = BedNames.plainName(location);
    if (kind == MovementKind.MERGE) {
      Identifier former = identifier(group.mrg(), "MRG", 1);
      movement
          .setFormerPatient(digest(former.number()))
          .setFormerAuthority(former.authority())
          .setSurvivingId(patient.number());
      content += "\r" + former.number();
    }
    // Senders reuse control ids after a restart, so the content counts as well.
    String id =
        String.join(
            "\r",
            message.get("MSH", 3),
            message.get("MSH", 4),
            message.get("MSH", 10),
            message.get("EVN", 2),
            event,
            patient.number(),
            content);
    List<String> prior = checked("PV1-6", BedNames.location(group.pv1(), 6));
    if (event.equals("A17")) {
      // The bed that is left goes to the other patient, so nothing unnamed can be taken from it.
      prior = List.of("", "", "", "");
    }
    return new AdtEvent(
        dated(movement.setId("adt-" + digest(id)), message),
        patient.number(),
        visit,
        location,
        prior);
  }

  private PatientMovement dated(PatientMovement.Builder movement, Hl7Message message) {
    String sentText = message.get("MSH", 7);
    Optional<ZoneId> known = Hl7Times.zoneOf(sentText).or(settings::zone);
    ZoneId zone = known.orElse(ZoneId.systemDefault());
    long now = clock.millis();
    Optional<Long> sent = Hl7Times.parse(sentText, zone).map(Instant::toEpochMilli);
    long recorded = time(message, 2, zone, sent.orElse(now));
    long occurred = time(message, 6, zone, recorded);
    if (occurred > sent.orElse(now) + LONGEST_LEAD.toMillis()) {
      throw new IllegalArgumentException("EVN-2 or EVN-6 is over a day later than MSH-7");
    }
    boolean zoned =
        known.isPresent()
            || Stream.of(2, 6)
                .anyMatch(field -> Hl7Times.zoneOf(message.get("EVN", field)).isPresent());
    // With the zone unknown, only the event's age when it was sent can be held against our clock.
    long onOurClock = zoned ? occurred : now - (sent.orElse(recorded) - occurred);
    return movement
        .setEventMillis(occurred)
        .setRecordedMillis(recorded)
        .setSentMillis(sent.orElse(recorded))
        .setWallMillis(Math.min(onOurClock, now))
        .build();
  }

  /** A time of EVN. The next best stands in for one that is unreadable, or only names its day. */
  private static long time(Hl7Message message, int field, ZoneId zone, long nextBest) {
    String text = message.get("EVN", field).strip();
    long time = Hl7Times.parse(text, zone).map(Instant::toEpochMilli).orElse(nextBest);
    boolean sameDay = nextBest >= time && nextBest < time + Duration.ofDays(1).toMillis();
    return (sameDay && text.matches("\\d{8}([+-]\\d{4})?")) ? nextBest : time;
  }

  /** The medical record number if one is marked so, otherwise the first identifier. */
  private static Identifier identifier(Hl7Message message, String segment, int field) {
    String name = segment + "-" + field;
    int chosen = Math.max(0, message.all(segment, field, 5).indexOf("MR"));
    String number = optional(name, message.all(segment, field, 1).get(chosen));
    if (number == null) {
      throw new IllegalArgumentException(
          name + " needs a patient identifier of 1 to " + MAX_ID_LENGTH + " characters");
    }
    return new Identifier(
        number, optional(name + ".4", message.names(segment, field, 4).get(chosen), 200));
  }

  private static List<String> checked(String name, List<String> location) {
    location.forEach(part -> optional(name, part, 200));
    return location;
  }

  private static @Nullable String optional(String name, String text) {
    return optional(name, text, MAX_ID_LENGTH);
  }

  private static @Nullable String optional(String name, String text, int maxLength) {
    String value = text.strip();
    if (value.length() > maxLength || value.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          name + " may have " + maxLength + " characters, and no control characters");
    }
    return value.isEmpty() ? null : value;
  }
}
