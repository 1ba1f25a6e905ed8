package dev.isoline.topology.internal.parameters;

/** A record of {@code ecg.parameters} that was not taken. */
public record RefusedSet(String key, long offset, long arrivalMillis, String reason) {}
