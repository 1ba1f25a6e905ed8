/** Signal to measurements to alert decisions. */
@NullMarked
package dev.isoline.ecg;

import org.jspecify.annotations.NullMarked;
