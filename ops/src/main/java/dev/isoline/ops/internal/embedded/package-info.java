/** A real Kafka broker and a small schema registry on loopback, for demos, benchmarks and tests. */
@NullMarked
package dev.isoline.ops.internal.embedded;

import org.jspecify.annotations.NullMarked;
