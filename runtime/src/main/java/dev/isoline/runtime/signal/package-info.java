/** What the services agree on about incoming signal: the room for it, and where a device's goes. */
@NullMarked
package dev.isoline.runtime.signal;

import org.jspecify.annotations.NullMarked;
