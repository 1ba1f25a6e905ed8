package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.mapping.Events;
import java.util.ArrayList;
import java.util.List;

/** The alerts in a batch that has left the last stage, as records of {@code ecg.alerts}. */
final class AlertEvents {

  private AlertEvents() {}

  static List<AlertEvent> of(Batch batch, long nowMillis) {
    List<Alert> alerts = alertsIn(batch);
    List<AlertEvent> events = new ArrayList<>();
    for (Alert alert : alerts) {
      if (!isOutage(alert, batch)) {
        AlertEvent event = Events.toAvro(batch.bed(), alert, nowMillis);
        // An alert that came with the patient from another bed keeps its id.
        for (AlertEvent open : batch.stay().getOpenAlerts()) {
          if (open.getRaisedMicros() == event.getRaisedMicros()
              && Events.kindName(open).equals(alert.kindName())) {
            event.setId(open.getId());
          }
        }
        event.setStayId(StayRecords.idInResults(batch.stay()));
        event.setClosedBy(alert.state() == Alert.State.CLEARED ? batch.closedBy() : null);
        events.add(event);
      }
    }
    return events;
  }

  /** A gap in the signal that shows only once it is over, and during which nobody was listening. */
  static boolean isOutage(Alert alert, Batch batch) {
    return batch.afterOutage()
        && alert.kind() == Alert.Kind.NO_DATA
        && alertsIn(batch).stream()
            .filter(
                other ->
                    other.kind() == alert.kind() && other.raisedMicros() == alert.raisedMicros())
            .map(Alert::state)
            .toList()
            .containsAll(List.of(Alert.State.RAISED, Alert.State.CLEARED));
  }

  static List<Alert> alertsIn(Batch batch) {
    List<Alert> alerts = new ArrayList<>();
    for (Message message : batch.messages()) {
      if (message instanceof Message.Measured measured && measured.event() instanceof Alert alert) {
        alerts.add(alert);
      }
    }
    return alerts;
  }
}
