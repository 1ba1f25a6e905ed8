/** Declares and reads settings. */
@NullMarked
package dev.isoline.runtime.settings;

import org.jspecify.annotations.NullMarked;
