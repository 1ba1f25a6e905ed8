/** One class for each command of the command line, and the options that they share. */
@NullMarked
package dev.isoline.ops.internal.command;

import org.jspecify.annotations.NullMarked;
