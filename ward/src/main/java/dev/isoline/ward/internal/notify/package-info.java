/** Tells other systems of alerts and intervals, at least once: by webhook and by HL7 over MLLP. */
@NullMarked
package dev.isoline.ward.internal.notify;

import org.jspecify.annotations.NullMarked;
