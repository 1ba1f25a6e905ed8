/** EDF, EDF+ and BDF files. */
@NullMarked
package dev.isoline.records.internal.edf;

import org.jspecify.annotations.NullMarked;
