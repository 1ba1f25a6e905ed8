/** Backup, restore, erasure and reprocessing: all copy the topics through one file format. */
@NullMarked
package dev.isoline.ops.internal.backup;

import org.jspecify.annotations.NullMarked;
