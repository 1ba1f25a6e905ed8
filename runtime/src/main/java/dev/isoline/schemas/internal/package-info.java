/**
 * The types that version 0.1.0 named in the public signatures of {@code TopologyService} and {@code
 * OptimizerService}, kept so that programs written against those still run. New code uses {@code
 * dev.isoline.runtime}.
 */
@NullMarked
package dev.isoline.schemas.internal;

import org.jspecify.annotations.NullMarked;
