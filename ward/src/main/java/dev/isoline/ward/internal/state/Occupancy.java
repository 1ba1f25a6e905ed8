package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Limits;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.ward.internal.state.StayEvent.Kind;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one command does to its bed and to the stay in it. It mirrors the topology's rules. */
record Occupancy(Stays stays, Bed bed, BedCommand command, long at) {

  void apply() {
    switch (command.getAction()) {
      case ADMIT -> admit();
      case TRANSFER -> transfer();
      case HANDOVER -> receive();
      case DISCHARGE -> {
        if (concernsOccupant()) {
          discharge();
        }
      }
      case SET_LIMITS -> setLimits();
      case RESET_BASELINE -> note(Kind.BASELINE, "Baseline reset");
      case NOTE -> note(Kind.NOTE, text(command.getText()));
      case LABEL -> bed.label = text(command.getLabel()).isBlank() ? bed.id : command.getLabel();
      default -> {}
    }
  }

  private void admit() {
    var patient = new Patient(text(command.getPatientId()), text(command.getPatientName()));
    boolean named = !command.getId().isEmpty();
    String key = named ? Stays.keyOf(command.getId()) : freshKey();
    Patient present = bed.admitted() ? stay().patient : null;
    if (!text(command.getLabel()).isBlank()) {
      bed.label = command.getLabel();
    }
    if (present != null && present.id().equals(patient.id())) {
      stays.join(key, stay());
      bed.handTo(key, true, named, at);
      stay().patient = patient.name().isEmpty() ? present : patient;
      return;
    }
    if (bed.admitted()) {
      discharge();
    }
    bed.handTo(key, true, named, at);
    stay().patient = patient;
    note(Kind.MOVE, "Admitted to " + bed.label);
  }

  private void transfer() {
    String destination = text(command.getToBed());
    if (destination.isBlank() || destination.equals(bed.id) || !concernsOccupant()) {
      return;
    }
    note(Kind.MOVE, "Transferred from " + bed.id + " to " + destination);
    stays.join(transferKey(), stay());
    vacate();
  }

  /** The other half of a transfer, which may be read before the first. */
  private void receive() {
    String stayId = text(command.getStayId());
    String patientId = text(command.getPatientId());
    boolean named = !stayId.isEmpty();
    String key = named ? Stays.keyOf(stayId) : transferKey();
    bed.handTo(key, named || !patientId.isEmpty(), named, at);
    bed.setLimits(
        command.getLimits() == null ? Limits.DEFAULT : Events.fromAvro(command.getLimits()), at);
    stay().seenIn(bed.id, at);
    if (stay().patient == null && !patientId.isEmpty()) {
      stay().patient = new Patient(patientId, text(command.getPatientName()));
    }
  }

  private void discharge() {
    note(Kind.MOVE, "Discharged");
    stay().discharged = true;
    vacate();
  }

  /** A late or repeated message about one patient must not send the next one away. */
  private boolean concernsOccupant() {
    Patient present = stay().patient;
    return present == null
        || command.getPatientId() == null
        || command.getPatientId().equals(present.id());
  }

  private void vacate() {
    bed.handTo(Stays.keyOf("vacant " + freshKey()), false, false, at);
    bed.setLimits(Limits.DEFAULT, at);
  }

  private void setLimits() {
    if (command.getLimits() == null) {
      return;
    }
    Limits limits = Events.fromAvro(command.getLimits());
    bed.setLimits(limits, at);
    note(
        Kind.LIMITS,
        String.format(
            Locale.ROOT,
            "Limits set: QTc %.0f ms (%s), rise %.0f ms, PR %.0f ms, held for %d s",
            limits.qtcHighMillis(),
            limits.formula().name().toLowerCase(Locale.ROOT),
            limits.qtcRiseMillis(),
            limits.prLongMillis(),
            limits.sustainSeconds()));
  }

  private void note(Kind kind, String text) {
    stay().note(new StayEvent(kind, at, text, command.getActor()));
    stay().seenIn(bed.id, at);
  }

  private Stay stay() {
    return stays.get(bed.stayKey());
  }

  private String freshKey() {
    return Stays.keyOf(bed.id + " " + at + " " + command.getId());
  }

  private String transferKey() {
    String from = Objects.requireNonNullElse(command.getFromBed(), bed.id);
    String id = command.getId().isEmpty() ? from + " " + command.getAtMillis() : command.getId();
    return Stays.keyOf("transfer " + id);
  }

  private static String text(@Nullable String text) {
    return Objects.requireNonNullElse(text, "");
  }
}
