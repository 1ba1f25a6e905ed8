package dev.isoline.ops.internal;

import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.BeatEvent;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.avro.WindowStatus;
import dev.isoline.schemas.mapping.Events;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A record of a topic as one line for a terminal. Times are local and intervals in milliseconds.
 */
public final class EventLines {

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT)
          .withZone(ZoneId.systemDefault());

  private EventLines() {}

  public static String of(BeatEvent beat) {
    return line(
        beat.getRMicros(),
        beat.getBed(),
        "RR %4s  PR %3s  QRS %3s  QT %3s  QTc %3s  %s  set %d"
            .formatted(
                whole(beat.getRrMillis()),
                whole(beat.getPrMillis()),
                whole(beat.getQrsMillis()),
                whole(beat.getQtMillis()),
                whole(beat.getQtcMillis()),
                word(beat.getKind()),
                beat.getParameterVersion()));
  }

  public static String of(IntervalEvent window) {
    String note = window.getStatus() == WindowStatus.OK ? "" : "  " + Events.statusName(window);
    if (window.getBaseline() != null && window.getQtcMillis() != null) {
      long change = Math.round(window.getQtcMillis() - window.getBaseline().getQtcMillis());
      note += "  %+4d from baseline".formatted(change);
    }
    note += window.getBackfill() ? "  backfill" : "";
    return line(
        window.getEndMicros(),
        window.getBed(),
        "HR %3s  PR %3s  QRS %3s  QT %3s  QTc %3s%s"
            .formatted(
                whole(window.getHeartRateBpm()),
                whole(window.getPrMillis()),
                whole(window.getQrsMillis()),
                whole(window.getQtMillis()),
                whole(window.getQtcMillis()),
                note));
  }

  public static String of(AlertEvent alert) {
    String detail =
        alert.getValueMillis() == null
            ? ""
            : ": %s ms, limit %s ms"
                .formatted(whole(alert.getValueMillis()), whole(alert.getLimitMillis()));
    return line(
        alert.getTimeMicros(),
        alert.getBed(),
        "ALERT %s %s%s%s"
            .formatted(
                Events.kindName(alert),
                word(alert.getState()),
                alert.getClosedBy() == null ? detail : " by " + alert.getClosedBy(),
                alert.getWideQrs() ? " (corrected for a wide QRS)" : ""));
  }

  public static String of(String key, RejectedRecord rejected) {
    return line(
        rejected.getRejectedMillis() * 1000,
        key.isEmpty() ? "(no key)" : key,
        "%d bytes from %s: %s"
            .formatted(
                rejected.getPayloadBytes(),
                rejected.getTopic().isEmpty() ? "the gateway" : rejected.getTopic(),
                rejected.getReason()));
  }

  /** The text with nothing in it that a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  private static String line(long micros, String bed, String rest) {
    String time = TIME.format(Instant.EPOCH.plus(micros / 1000, ChronoUnit.MILLIS));
    return printable("%s  %-8s  %s".formatted(time, bed, rest));
  }

  private static String whole(@Nullable Double value) {
    return value == null ? "-" : Long.toString(Math.round(value));
  }

  private static String word(Enum<?> symbol) {
    return symbol.name().toLowerCase(Locale.ROOT);
  }
}
