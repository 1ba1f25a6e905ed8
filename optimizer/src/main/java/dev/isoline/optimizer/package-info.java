/** The service that learns from corrections and publishes parameters. */
@NullMarked
package dev.isoline.optimizer;

import org.jspecify.annotations.NullMarked;
