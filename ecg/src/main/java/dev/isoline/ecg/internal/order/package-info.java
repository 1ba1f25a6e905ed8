/** Puts chunks in order and cuts them into gap-free runs. */
@NullMarked
package dev.isoline.ecg.internal.order;

import org.jspecify.annotations.NullMarked;
