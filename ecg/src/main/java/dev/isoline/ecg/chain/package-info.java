/** The stages of one bed in their order, and the version of the state that each one stores. */
@NullMarked
package dev.isoline.ecg.chain;

import org.jspecify.annotations.NullMarked;
