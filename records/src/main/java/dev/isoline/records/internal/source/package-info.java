/** What every file format shares: channels, the choice of leads, blocks and chunks. */
@NullMarked
package dev.isoline.records.internal.source;

import org.jspecify.annotations.NullMarked;
