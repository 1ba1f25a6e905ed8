/** Beds, patients' stays and alerts, folded from the topics in bounded memory. */
@NullMarked
package dev.isoline.ward.internal.state;

import org.jspecify.annotations.NullMarked;
