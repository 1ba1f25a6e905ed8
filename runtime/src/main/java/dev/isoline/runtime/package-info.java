/** What every service needs. */
@NullMarked
package dev.isoline.runtime;

import org.jspecify.annotations.NullMarked;
