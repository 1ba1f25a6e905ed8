/** The choice of delineator, and the trained models. */
@NullMarked
package dev.isoline.ecg.engine;

import org.jspecify.annotations.NullMarked;
