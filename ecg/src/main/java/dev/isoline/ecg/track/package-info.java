/** Follows the patient's own QT over time, across leads and from a clinician's calipers. */
@NullMarked
package dev.isoline.ecg.track;

import org.jspecify.annotations.NullMarked;
