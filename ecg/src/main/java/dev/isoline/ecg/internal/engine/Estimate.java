package dev.isoline.ecg.internal.engine;

import dev.isoline.ecg.Marks;

/** The marks of an averaged beat, with half the width of the 90 % intervals; NaN if not known. */
public record Estimate(Marks marks, double prSpreadMillis, double qtSpreadMillis) {}
