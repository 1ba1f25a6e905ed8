/** The one HTTP server, on Javalin. */
@NullMarked
package dev.isoline.runtime.http;

import org.jspecify.annotations.NullMarked;
