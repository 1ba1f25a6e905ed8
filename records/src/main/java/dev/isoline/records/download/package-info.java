/** Fetches PhysioNet's reference databases. Nothing else in Isoline downloads anything. */
@NullMarked
package dev.isoline.records.download;

import org.jspecify.annotations.NullMarked;
