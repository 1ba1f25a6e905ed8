/** Groups, averages and delineates the beats of each window. */
@NullMarked
package dev.isoline.ecg.beat;

import org.jspecify.annotations.NullMarked;
