package dev.isoline.ward.internal.state;

import dev.isoline.runtime.stays.StayBook;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.StayState;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** A place on the ward, and which stay has it. */
final class Bed {
  private static final int REMEMBERED = 64;
  private static final long STOPPED_MILLIS = 60_000;

  final String id;
  String label;
  StayState stay;
  long activeAt;
  long revision;
  boolean listed;
  boolean hasSignal;
  long signalAt;

  /** What {@link #hadOnlyLeftover} said at the last sweep. */
  boolean left;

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

  /** Whether all its signal, which has stopped, was that of a patient who had just left. */
  boolean hadOnlyLeftover(@Nullable Measured latest, long now) {
    long heardAt = Math.max(hasSignal ? signalAt : 0, latest == null ? 0 : latest.arrivedAt());
    return now - heardAt > STOPPED_MILLIS && StayBook.isLeftover(stay, heardAt);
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
