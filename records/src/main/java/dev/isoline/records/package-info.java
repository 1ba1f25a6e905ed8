/** Reads, writes and simulates ECG recordings. */
@NullMarked
package dev.isoline.records;

import org.jspecify.annotations.NullMarked;
