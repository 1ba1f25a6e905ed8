/** Draws SVG charts. */
@NullMarked
package dev.isoline.lab.plot;

import org.jspecify.annotations.NullMarked;
