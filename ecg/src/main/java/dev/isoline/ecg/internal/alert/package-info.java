/** The clinical and technical alert rules. */
@NullMarked
package dev.isoline.ecg.internal.alert;

import org.jspecify.annotations.NullMarked;
