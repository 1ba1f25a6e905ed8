/** Reads ISHNE and MFER files, which may hold days of signal, as streams. */
@NullMarked
package dev.isoline.records.internal.holter;

import org.jspecify.annotations.NullMarked;
