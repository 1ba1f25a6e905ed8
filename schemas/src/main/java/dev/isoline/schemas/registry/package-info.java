/** What a schema registry does, and one that lives in memory. */
@NullMarked
package dev.isoline.schemas.registry;

import org.jspecify.annotations.NullMarked;
