package dev.isoline.ward.internal.state;

import dev.isoline.ecg.Limits;
import org.jspecify.annotations.Nullable;

/**
 * How a bed stands now.
 *
 * @param stay the key of the history that belongs to whoever is in the bed
 * @param vacant nobody is admitted and no signal has come but that of the last patient, which has
 *     stopped
 * @param outdated the signal has broken off, or the patient has moved, since the latest window
 * @param dose the latest
 */
public record BedStatus(
    String id,
    String label,
    String unit,
    String stay,
    @Nullable Patient patient,
    boolean vacant,
    Limits limits,
    @Nullable Measured latest,
    @Nullable Measured latestWithQt,
    boolean outdated,
    float[] recentQtcMillis,
    @Nullable DoseReview dose) {}
