/** What the stages of the signal chain share: messages, saved state and their order. */
@NullMarked
package dev.isoline.ecg.stage;

import org.jspecify.annotations.NullMarked;
