/** Rate correction, and the summary of each window. */
@NullMarked
package dev.isoline.ecg.internal.window;

import org.jspecify.annotations.NullMarked;
