/** The ward's API, page and notifications. */
@NullMarked
package dev.isoline.ward;

import org.jspecify.annotations.NullMarked;
