/** The bedside gateway: ECG over HTTP and patient movements over MLLP, into Kafka. */
@NullMarked
package dev.isoline.producers.gateway;

import org.jspecify.annotations.NullMarked;
