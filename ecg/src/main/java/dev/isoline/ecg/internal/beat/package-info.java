/** Groups, averages and delineates the beats of each window. */
@NullMarked
package dev.isoline.ecg.internal.beat;

import org.jspecify.annotations.NullMarked;
