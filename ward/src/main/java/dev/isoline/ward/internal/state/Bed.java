package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Limits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A place on the ward, and which stay has it. */
final class Bed {
  /** What a departure flushes out of the pipeline arrives just after it, and is not the next's. */
  private static final long FLUSH_MILLIS = 1000;

  private static final int REMEMBERED = 64;

  final String id;
  String label;
  Limits limits = Limits.DEFAULT;
  long limitsSetAt;
  long activeAt;
  long revision;
  boolean listed;
  boolean hasSignal;

  /** For each time the bed changed hands, the key of the windows that name no admission. */
  private final NavigableMap<Long, String> unnamedKeys = new TreeMap<>();

  private final Deque<String> commandIds = new ArrayDeque<>();
  private @Nullable String admittedKey;

  Bed(String id) {
    this.id = id;
    label = id;
    unnamedKeys.put(Long.MIN_VALUE, Stays.keyOf("bed " + id));
  }

  boolean admitted() {
    return admittedKey != null;
  }

  String stayKey() {
    return admittedKey != null ? admittedKey : unnamedKeys.lastEntry().getValue();
  }

  /** The stay of an event of this bed. */
  String stayKeyOf(@Nullable String stayId, long arrivedAt) {
    if (stayId != null && !stayId.isEmpty()) {
      return Stays.keyOf(stayId);
    }
    var then = unnamedKeys.floorEntry(arrivedAt - FLUSH_MILLIS);
    return Objects.requireNonNullElse(then, unnamedKeys.firstEntry()).getValue();
  }

  /** Gives the bed to another stay, whose events name an admission or do not. */
  void handTo(String key, boolean admission, boolean named, long at) {
    admittedKey = admission ? key : null;
    hasSignal = false;
    if (!named) {
      unnamedKeys.put(at, key);
      if (unnamedKeys.size() > REMEMBERED) {
        unnamedKeys.pollFirstEntry();
      }
    }
  }

  void setLimits(Limits newLimits, long at) {
    limits = newLimits;
    limitsSetAt = at;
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
