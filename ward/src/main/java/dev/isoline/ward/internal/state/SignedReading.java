package dev.isoline.ward.internal.state;

import org.jspecify.annotations.Nullable;

/**
 * A reading that a clinician verified, on the ward's clock.
 *
 * @param corrected whether the calipers were moved
 * @param withdrawnAt when it was marked as an error
 */
public record SignedReading(
    String id,
    String stay,
    String label,
    @Nullable Patient patient,
    String user,
    long signedAt,
    Reading reading,
    boolean corrected,
    @Nullable Long withdrawnAt) {}
