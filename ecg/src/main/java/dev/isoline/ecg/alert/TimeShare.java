package dev.isoline.ecg.alert;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;
import java.util.Arrays;

/** For how much of the recent time a condition was met. */
final class TimeShare {

  /** Microseconds, oldest first: positive where the condition was met, negative where not. */
  private long[] stretches = {};

  TimeShare() {}

  TimeShare(StateReader in) {
    stretches = in.readLongs();
  }

  /** Starts with the condition met for this long. */
  static TimeShare of(long micros) {
    var share = new TimeShare();
    share.add(true, micros, micros);
    return share;
  }

  void save(StateWriter out) {
    out.writeLongs(stretches);
  }

  /** Adds some time, and forgets all but the last {@code spanMicros}. */
  void add(boolean met, long micros, long spanMicros) {
    if (micros <= 0) {
      return;
    }
    if (stretches.length == 0 || (stretches[stretches.length - 1] > 0) != met) {
      stretches = Arrays.copyOf(stretches, stretches.length + 1);
    }
    stretches[stretches.length - 1] += met ? micros : -micros;
    long surplus = totalMicros() - spanMicros;
    int first = 0;
    while (surplus >= Math.abs(stretches[first])) {
      surplus -= Math.abs(stretches[first++]);
    }
    stretches = Arrays.copyOfRange(stretches, first, stretches.length);
    stretches[0] -= Long.signum(stretches[0]) * Math.max(0, surplus);
  }

  /** How long the condition was met. */
  long micros() {
    return Arrays.stream(stretches).filter(stretch -> stretch > 0).sum();
  }

  long totalMicros() {
    return Arrays.stream(stretches).map(Math::abs).sum();
  }

  /** How long ago the condition was last met. */
  long sinceMicros() {
    return stretches.length == 0 ? 0 : Math.max(0, -stretches[stretches.length - 1]);
  }

  void forget() {
    stretches = new long[0];
  }
}
