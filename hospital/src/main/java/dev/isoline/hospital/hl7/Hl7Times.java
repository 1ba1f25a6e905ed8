package dev.isoline.hospital.hl7;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads HL7 times, from a day down to a fraction of a second. Some senders leave out the point. */
public final class Hl7Times {

  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)?(\\d\\d)?(?:(\\d\\d)(?:\\.?(\\d{1,9}))?)?([+-]\\d{4})?");

  private Hl7Times() {}

  /** None if the text is no time. The zone is for a time that states none. */
  public static Optional<Instant> parse(String text, ZoneId zone) {
    Matcher time = TIME.matcher(text.strip());
    if (!time.matches()) {
      return Optional.empty();
    }
    String fraction = time.group(7) == null ? "" : time.group(7);
    try {
      return Optional.of(
          LocalDateTime.of(
                  part(time, 1),
                  part(time, 2),
                  part(time, 3),
                  part(time, 4),
                  part(time, 5),
                  part(time, 6),
                  Integer.parseInt((fraction + "000000000").substring(0, 9)))
              .atZone(time.group(8) == null ? zone : ZoneOffset.of(time.group(8)))
              .toInstant());
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** The zone that a time states, if it does. */
  public static Optional<ZoneId> zoneOf(String text) {
    Matcher time = TIME.matcher(text.strip());
    return time.matches() && time.group(8) != null && parse(text, ZoneOffset.UTC).isPresent()
        ? Optional.of(ZoneOffset.of(time.group(8)))
        : Optional.empty();
  }

  private static int part(Matcher time, int group) {
    return time.group(group) == null ? 0 : Integer.parseInt(time.group(group));
  }
}
