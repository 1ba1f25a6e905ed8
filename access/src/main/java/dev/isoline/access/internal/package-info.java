/** The guarded web server that the ward and the gateway are built on. */
@NullMarked
package dev.isoline.access.internal;

import org.jspecify.annotations.NullMarked;
