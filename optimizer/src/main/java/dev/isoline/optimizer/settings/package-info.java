/** The optimizer's settings. */
@NullMarked
package dev.isoline.optimizer.settings;

import org.jspecify.annotations.NullMarked;
