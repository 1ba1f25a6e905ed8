package dev.isoline.ward.internal.state;

/** A stretch of a bed's device clock, and when on the wall clock its samples may have arrived. */
public record StripSpan(
    String bed, long fromMicros, long toMicros, long arrivedFrom, long arrivedTo) {}
