package dev.isoline.records.internal.cart;

import java.nio.ByteBuffer;

/** Reads bytes bit by bit, the highest bit of each first. */
final class Bits {
  private final ByteBuffer bytes;
  private int position;

  Bits(CartBytes source) {
    bytes = source.buffer();
  }

  boolean has(int count) {
    return position + count <= 8 * bytes.limit();
  }

  /** The next bits as an unsigned number. Ask {@link #has} first. */
  int next(int count) {
    int value = 0;
    for (int end = position + count; position < end; position++) {
      value = (value << 1) | ((bytes.get(position / 8) >> (7 - position % 8)) & 1);
    }
    return value;
  }
}
