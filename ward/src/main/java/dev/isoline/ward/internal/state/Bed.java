package dev.isoline.ward.internal.state;

import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.StayState;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A place on the ward, and which stay has it. */
final class Bed {
  private static final int REMEMBERED = 64;

  final String id;
  String label;
  StayState stay;
  long activeAt;
  long revision;
  boolean listed;
  boolean hasSignal;
  SignalFlow flow = new SignalFlow();

  private final Deque<String> commandIds = new ArrayDeque<>();

  Bed(String id) {
    this.id = id;
    label = id;
    stay = StayRecords.first(id);
  }

  boolean admitted() {
    return stay.getAdmitted();
  }

  String stayKey() {
    return Stays.keyOf(stay.getId());
  }

  /** Whether the patient or the signal has moved on since a window. */
  boolean outdates(@Nullable Measured latest) {
    return latest != null && (!latest.bed().equals(id) || flow.outdates(latest.window()));
  }

  /** False for a command that was sent before. */
  boolean isNew(String commandId) {
    if (commandId.isEmpty()) {
      return true;
    }
    if (commandIds.contains(commandId)) {
      return false;
    }
    commandIds.add(commandId);
    if (commandIds.size() > REMEMBERED) {
      commandIds.remove();
    }
    return true;
  }
}
