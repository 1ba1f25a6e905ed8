/** What the stages of the signal chain share: messages, and reading and writing state. */
@NullMarked
package dev.isoline.ecg.stage;

import org.jspecify.annotations.NullMarked;
