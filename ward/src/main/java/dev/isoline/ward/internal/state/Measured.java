package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Window;

/** A window with the bed that it came from, the wall-clock time at which it did, and its offset. */
public record Measured(String bed, Window window, long arrivedAt, long offset) {}
