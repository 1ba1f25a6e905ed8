package dev.isoline.ward.internal.state;

import java.time.Duration;

/**
 * Puts one patient's windows on the ward's clock, whatever the devices' clocks say.
 *
 * <p>Windows are laid end to end on a line that follows device time, with jumps of the clock cut
 * out. The line as a whole is then anchored by its newest window: at that window's device time if
 * that is about when it arrived, otherwise at its arrival. So a right clock is believed, even for
 * history sent late; a wrong one is corrected; and a fast replay keeps its own durations and ends
 * now.
 */
final class Timeline {
  private static final long TRUSTED_MILLIS = Duration.ofMinutes(2).toMillis();
  private static final long FORWARD_JUMP_MILLIS = Duration.ofMinutes(10).toMillis();
  private static final long BACKWARD_JUMP_MILLIS = 1000;

  private boolean started;
  private String lastBed = "";
  private boolean lastWasLate;
  private long lastDeviceEnd;
  private long lastArrival;
  private long deviceToLine;
  private long lineToWard;
  private long lastJumpArrival = Long.MIN_VALUE;

  /** Takes the next reading, in device time, and gives what puts it on the line. */
  long place(Reading reading) {
    if (reading.backfill()) {
      return deviceToLine;
    }
    long deviceGap = reading.start() - lastDeviceEnd;
    long arrivalGap = Math.max(0, reading.arrivedAt() - lastArrival);
    long trueGap = Math.max(0, arrivalGap - (reading.end() - reading.start()));
    boolean otherClock =
        !reading.bed().equals(lastBed) && Math.abs(deviceGap - trueGap) > TRUSTED_MILLIS;
    if (started
        && (otherClock
            || deviceGap < -BACKWARD_JUMP_MILLIS
            || deviceGap > arrivalGap + FORWARD_JUMP_MILLIS)) {
      deviceToLine += trueGap - deviceGap;
      lastJumpArrival = reading.arrivedAt();
    }
    // The window that silence flushes out comes late, and alone says nothing about the clock.
    boolean late = started && reading.arrivedAt() - reading.end() - deviceToWard() > TRUSTED_MILLIS;
    boolean forgiven = late && !lastWasLate;
    lastWasLate = late;
    started = true;
    lastBed = reading.bed();
    lastDeviceEnd = reading.end();
    lastArrival = reading.arrivedAt();

    long behind = lastArrival - lastDeviceEnd;
    if (Math.abs(behind) <= TRUSTED_MILLIS) {
      lineToWard = -deviceToLine;
    } else if (!forgiven && Math.abs(behind - deviceToWard()) > TRUSTED_MILLIS) {
      // Moved only when well off, so that a steadily wrong clock gives steady times.
      lineToWard = behind - deviceToLine;
    }
    return deviceToLine;
  }

  String lastBed() {
    return lastBed;
  }

  long lineToWard() {
    return lineToWard;
  }

  /** What is now added to the device's clock; 0 when that is believed. */
  long deviceToWard() {
    return deviceToLine + lineToWard;
  }

  /** Whether the device time of something that arrived then is also its ward time. */
  boolean believes(long arrivedAt) {
    return started && deviceToWard() == 0 && arrivedAt >= lastJumpArrival;
  }
}
