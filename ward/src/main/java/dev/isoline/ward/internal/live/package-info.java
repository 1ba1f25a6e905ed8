/** The last two minutes of each bed's signal and beats, for live traces. */
@NullMarked
package dev.isoline.ward.internal.live;

import org.jspecify.annotations.NullMarked;
