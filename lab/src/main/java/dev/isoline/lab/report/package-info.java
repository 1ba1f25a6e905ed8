/** Measures annotated records, and reports the scores as a table, JSON and HTML. */
@NullMarked
package dev.isoline.lab.report;

import org.jspecify.annotations.NullMarked;
