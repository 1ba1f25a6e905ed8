package dev.isoline.hospital.hl7;

import dev.isoline.ecg.Alert;
import dev.isoline.hospital.result.Whereabouts;
import java.time.Instant;

/**
 * One message about an alert.
 *
 * @param alertId the same in every message about the alert
 * @param shownId the alert that this message shows, which differs once a graver one has joined it
 * @param code the kind's name
 * @param priority as the kind has it, unless the message is a test
 * @param text one line for a pager
 */
public record AlertReport(
    String alertId,
    String shownId,
    Whereabouts whereabouts,
    String code,
    Alert.Priority priority,
    boolean technical,
    String text,
    double valueMillis,
    double limitMillis,
    Instant at,
    Phase phase,
    Inactivation inactivation) {

  /** The values of {@code MDC_ATTR_EVENT_PHASE}. The two escalations are changes of priority. */
  public enum Phase {
    START,
    CONTINUE,
    UPDATE,
    ESCALATE,
    DEESCALATE,
    END
  }

  /** The values of {@code MDC_ATTR_ALARM_INACTIVATION_STATE}. */
  public enum Inactivation {
    ENABLED,
    ALERT_ACKNOWLEDGED,
    ALARM_PAUSED
  }
}
