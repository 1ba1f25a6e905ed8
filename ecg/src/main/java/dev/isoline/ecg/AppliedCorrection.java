package dev.isoline.ecg;

/**
 * The newest caliper correction of a stay.
 *
 * @param actor who set the calipers
 * @param atMillis when, in milliseconds since 1970 on the wall clock
 * @param qtChangeMillis the marked QT less the QT that was shown; NaN if either is missing
 * @param noTEnd whether the clinician found no end of the T wave, which withholds the QT
 * @param holds false while the beat no longer looks like the one that was marked
 */
public record AppliedCorrection(
    String id, String actor, long atMillis, double qtChangeMillis, boolean noTEnd, boolean holds) {}
