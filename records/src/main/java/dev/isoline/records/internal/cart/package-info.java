/** Reads the files of ECG carts. They are small, so each is decoded whole. */
@NullMarked
package dev.isoline.records.internal.cart;

import org.jspecify.annotations.NullMarked;
