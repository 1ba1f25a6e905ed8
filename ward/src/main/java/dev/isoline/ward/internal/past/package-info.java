/** Old windows and signal, read from Kafka when somebody asks for them. */
@NullMarked
package dev.isoline.ward.internal.past;

import org.jspecify.annotations.NullMarked;
