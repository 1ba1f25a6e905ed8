package dev.isoline.ward.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * Whose a stay is, and where.
 *
 * @param bed the one that it has, or had last
 * @param endedAt null while it has the bed
 * @param canReturn whether it has ended, and the patient has no later stay
 */
public record StaySummary(
    String id,
    @Nullable Patient patient,
    String bed,
    String label,
    String unit,
    long startedAt,
    @Nullable Long endedAt,
    boolean canReturn) {}
