/** The ward service, which puts the state, the API and the notifications together. */
@NullMarked
package dev.isoline.ward.internal;

import org.jspecify.annotations.NullMarked;
