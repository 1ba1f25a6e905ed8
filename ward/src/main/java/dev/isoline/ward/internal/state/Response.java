package dev.isoline.ward.internal.state;

import dev.isoline.schemas.avro.BedCommand;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A clinician's answer to an alert.
 *
 * @param until when a snooze ends
 * @param reason why the alert is false; otherwise empty
 */
public record Response(Kind kind, String user, long at, @Nullable Long until, String reason) {

  public enum Kind {
    ACKNOWLEDGED,
    SNOOZED,
    FALSE_ALARM,
    /** A false mark was undone. It is listed, and is never the answer in force. */
    REOPENED
  }

  static Optional<Response> in(BedCommand command, long at) {
    String user = command.getActor();
    long snoozeMillis = Objects.requireNonNullElse(command.getSnoozeSeconds(), 0) * 1000L;
    String reason = Objects.requireNonNullElse(command.getText(), "");
    return Optional.ofNullable(
        switch (command.getAction()) {
          case ACKNOWLEDGE -> new Response(Kind.ACKNOWLEDGED, user, at, null, "");
          case SNOOZE -> new Response(Kind.SNOOZED, user, at, at + snoozeMillis, "");
          case MARK_FALSE -> new Response(Kind.FALSE_ALARM, user, at, null, reason);
          case REOPEN -> new Response(Kind.REOPENED, user, at, null, "");
          default -> null;
        });
  }
}
