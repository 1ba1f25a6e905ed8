/** Hot reload: from {@code ecg.parameters} through a global store to each bed. */
@NullMarked
package dev.isoline.topology.internal.parameters;

import org.jspecify.annotations.NullMarked;
