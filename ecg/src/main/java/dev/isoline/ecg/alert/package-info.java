/** The clinical and technical alert rules. */
@NullMarked
package dev.isoline.ecg.alert;

import org.jspecify.annotations.NullMarked;
