/** The default engine: a small network that delineates averaged beats. */
@NullMarked
package dev.isoline.ecg.auto;

import org.jspecify.annotations.NullMarked;
