package dev.isoline.ecg;

/** A result of monitoring one bed. */
public sealed interface Event permits Beat, Window, Alert {}
