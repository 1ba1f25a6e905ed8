/** What a detector and a delineator must do, and the trained models that they use. */
@NullMarked
package dev.isoline.ecg.engine;

import org.jspecify.annotations.NullMarked;
