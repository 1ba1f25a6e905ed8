/** What the commands share: logging, settings, services and their life cycle. */
@NullMarked
package dev.isoline.ops.internal;

import org.jspecify.annotations.NullMarked;
