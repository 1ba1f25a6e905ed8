/** What Isoline's other modules use: result files, annotations and made signals. */
@NullMarked
package dev.isoline.records.files;

import org.jspecify.annotations.NullMarked;
