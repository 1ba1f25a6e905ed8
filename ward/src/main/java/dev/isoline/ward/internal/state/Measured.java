package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Window;

/** A window with the bed that it came from and the wall-clock time at which it did. */
public record Measured(String bed, Window window, long arrivedAt) {}
