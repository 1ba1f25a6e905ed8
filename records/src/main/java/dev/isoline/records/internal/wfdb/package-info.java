/** PhysioNet's WFDB headers and signal files. */
@NullMarked
package dev.isoline.records.internal.wfdb;

import org.jspecify.annotations.NullMarked;
