package dev.isoline.ecg.stage;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * Writes state and models as big-endian values that {@link StateReader} reads in the same order.
 */
public final class StateWriter {

  private ByteBuffer buffer = ByteBuffer.allocate(1024);

  public StateWriter writeBoolean(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public StateWriter writeInt(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public StateWriter writeLong(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public StateWriter writeFloat(float value) {
    room(Float.BYTES).putFloat(value);
    return this;
  }

  public StateWriter writeDouble(double value) {
    room(Double.BYTES).putDouble(value);
    return this;
  }

  public StateWriter writeString(String value) {
    return writeBytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public StateWriter writeBytes(byte[] bytes) {
    writeInt(bytes.length).room(bytes.length).put(bytes);
    return this;
  }

  public StateWriter writeStrings(List<String> values) {
    writeInt(values.size());
    values.forEach(this::writeString);
    return this;
  }

  public StateWriter writeInts(int[] values) {
    array(values.length, Integer.BYTES).asIntBuffer().put(values);
    return this;
  }

  public StateWriter writeLongs(long[] values) {
    array(values.length, Long.BYTES).asLongBuffer().put(values);
    return this;
  }

  public StateWriter writeFloats(float[] values) {
    return writeFloats(values, 0, values.length);
  }

  public StateWriter writeFloats(float[] values, int from, int to) {
    array(to - from, Float.BYTES).asFloatBuffer().put(values, from, to - from);
    return this;
  }

  public StateWriter writeDoubles(double[] values) {
    array(values.length, Double.BYTES).asDoubleBuffer().put(values);
    return this;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private ByteBuffer array(int length, int width) {
    ByteBuffer contents = writeInt(length).room(length * width).slice();
    buffer.position(buffer.position() + length * width);
    return contents;
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * (buffer.position() + bytes)).put(buffer.flip());
    }
    return buffer;
  }
}
