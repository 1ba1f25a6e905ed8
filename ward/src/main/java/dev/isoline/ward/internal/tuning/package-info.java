/** What the optimizer has proposed and what has been published, folded from the audit topic. */
@NullMarked
package dev.isoline.ward.internal.tuning;

import org.jspecify.annotations.NullMarked;
