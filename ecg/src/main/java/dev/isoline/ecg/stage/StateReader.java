package dev.isoline.ecg.stage;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

/** Reads what {@link StateWriter} wrote. */
public final class StateReader {

  private final ByteBuffer buffer;
  private int version = Integer.MAX_VALUE;

  public StateReader(byte[] bytes) {
    buffer = ByteBuffer.wrap(bytes);
  }

  /** Reads a format version, and refuses one that a later release wrote. */
  public int readVersion(String what, int newest) {
    version = readInt();
    if (version < 1 || version > newest) {
      throw new IllegalArgumentException(
          what + " has format " + version + "; this release reads 1 to " + newest);
    }
    return version;
  }

  /**
   * The format of these bytes, as {@link #readVersion} found it. Bytes that carry no version were
   * written by this release, and count as newer than any format.
   */
  public int version() {
    return version;
  }

  public boolean readBoolean() {
    return buffer.get() != 0;
  }

  public int readInt() {
    return buffer.getInt();
  }

  public long readLong() {
    return buffer.getLong();
  }

  public float readFloat() {
    return buffer.getFloat();
  }

  public double readDouble() {
    return buffer.getDouble();
  }

  public String readString() {
    return StandardCharsets.UTF_8.decode(array(1)).toString();
  }

  public byte[] readBytes() {
    ByteBuffer contents = array(1);
    byte[] bytes = new byte[contents.remaining()];
    contents.get(bytes);
    return bytes;
  }

  public List<String> readStrings() {
    return IntStream.range(0, readInt()).mapToObj(i -> readString()).toList();
  }

  public int[] readInts() {
    var contents = array(Integer.BYTES).asIntBuffer();
    int[] values = new int[contents.remaining()];
    contents.get(values);
    return values;
  }

  public long[] readLongs() {
    var contents = array(Long.BYTES).asLongBuffer();
    long[] values = new long[contents.remaining()];
    contents.get(values);
    return values;
  }

  public float[] readFloats() {
    var contents = array(Float.BYTES).asFloatBuffer();
    float[] values = new float[contents.remaining()];
    contents.get(values);
    return values;
  }

  public double[] readDoubles() {
    var contents = array(Double.BYTES).asDoubleBuffer();
    double[] values = new double[contents.remaining()];
    contents.get(values);
    return values;
  }

  private ByteBuffer array(int width) {
    int length = readInt();
    if (length < 0 || length > buffer.remaining() / width) {
      throw new IllegalArgumentException("the stored data is cut short or damaged");
    }
    ByteBuffer contents = buffer.slice(buffer.position(), length * width);
    buffer.position(buffer.position() + length * width);
    return contents;
  }
}
