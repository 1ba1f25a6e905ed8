/** What {@code analyze} writes for people: the summary table and the reports. */
@NullMarked
package dev.isoline.ops.internal.analyze;

import org.jspecify.annotations.NullMarked;
