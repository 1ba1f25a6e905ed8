package dev.isoline.lab.auto;

import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;

/** A strip and its true marks. A NaN mark is unknown, unless it is a P mark and there is no P. */
public record Example(Strip strip, Marks marks, boolean withoutP) {}
