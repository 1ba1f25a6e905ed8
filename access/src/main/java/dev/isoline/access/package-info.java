/** The guarded web server that the ward and the gateway are built on. */
@NullMarked
package dev.isoline.access;

import org.jspecify.annotations.NullMarked;
