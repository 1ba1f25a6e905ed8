/** The parts of the optimizer service. */
@NullMarked
package dev.isoline.optimizer.internal.service;

import org.jspecify.annotations.NullMarked;
