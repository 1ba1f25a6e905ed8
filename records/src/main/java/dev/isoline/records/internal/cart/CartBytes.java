package dev.isoline.records.internal.cart;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.FileBytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;

/** Steps through a binary file, and refuses it where a length points past its end. */
final class CartBytes {
  private final Path file;
  private final ByteBuffer bytes;

  CartBytes(Path file, byte[] bytes) {
    this(file, ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
  }

  private CartBytes(Path file, ByteBuffer bytes) {
    this.file = file;
    this.bytes = bytes;
  }

  static CartBytes of(Path file) {
    return new CartBytes(file, FileBytes.all(file, 0, CartEcg.MAX_FILE_BYTES));
  }

  int remaining() {
    return bytes.remaining();
  }

  /** The bytes that remain. Reading them does not move this. */
  ByteBuffer buffer() {
    return bytes.slice().order(bytes.order());
  }

  CartBytes copy() {
    return new CartBytes(file, buffer());
  }

  CartBytes bigEndian() {
    return new CartBytes(file, bytes.slice());
  }

  /** The next so many bytes, which this then steps past. */
  CartBytes take(long length) {
    var part =
        new CartBytes(
            file, need(length).slice(bytes.position(), (int) length).order(bytes.order()));
    skip(length);
    return part;
  }

  CartBytes skip(long length) {
    need(length).position(bytes.position() + (int) length);
    return this;
  }

  int u8() {
    return need(1).get() & 0xFF;
  }

  int s16() {
    return need(2).getShort();
  }

  int u16() {
    return s16() & 0xFFFF;
  }

  long u32() {
    return Integer.toUnsignedLong(need(4).getInt());
  }

  /** All that remains, as signed 16-bit samples. */
  int[] samples() {
    int[] samples = new int[CartEcg.checkedLength(file, remaining() / 2)];
    Arrays.setAll(samples, i -> s16());
    return samples;
  }

  /** All that remains as text, without the padding. */
  String text() {
    return ISO_8859_1.decode(buffer()).toString().trim();
  }

  BadInputException refusal(String cause) {
    return new BadInputException(file, cause);
  }

  private ByteBuffer need(long length) {
    if (length < 0 || length > bytes.remaining()) {
      throw refusal("is cut short or damaged: a part of it is longer than what holds it");
    }
    return bytes;
  }
}
