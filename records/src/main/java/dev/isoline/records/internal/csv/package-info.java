/** Tables of samples as people and programs save them: CSV, TSV and wearables' exports. */
@NullMarked
package dev.isoline.records.internal.csv;

import org.jspecify.annotations.NullMarked;
