/** Follows the topics into the ward's state. */
@NullMarked
package dev.isoline.ward.internal;

import org.jspecify.annotations.NullMarked;
