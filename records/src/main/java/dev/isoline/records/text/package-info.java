/** Quotes users' text safely in messages. */
@NullMarked
package dev.isoline.records.text;

import org.jspecify.annotations.NullMarked;
