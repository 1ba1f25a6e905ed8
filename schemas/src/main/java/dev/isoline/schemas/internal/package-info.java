/** Settings, topics and the connection to a cluster, shared by every service. */
@NullMarked
package dev.isoline.schemas.internal;

import org.jspecify.annotations.NullMarked;
