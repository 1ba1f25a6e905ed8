package dev.isoline.records;

import static dev.isoline.records.CartFiles.join;
import static dev.isoline.records.CartFiles.shorts;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.records.files.Signal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes leads I, II and V1 at 500 Hz as ISHNE and MFER, with a patient's name in them. */
final class HolterFiles {
  private static final byte[] PREAMBLE =
      tag(0x40, "MFR Long term ECG               ".getBytes(UTF_8));

  private final Signal signal;
  private final int length;

  HolterFiles(Signal signal) {
    this.signal = signal;
    this.length = signal.length();
  }

  Map<String, byte[]> all() {
    ByteOrder big = ByteOrder.BIG_ENDIAN;
    Map<String, byte[]> forms = new LinkedHashMap<>();
    forms.put("ishne", ishne(length));
    forms.put("ishne counting all leads", ishne(3 * length));
    forms.put(
        "mfer by sample",
        join(PREAMBLE, definitions(big, 0, 1), frame(big, 0, 1, 0, length), new byte[] {-128}));
    forms.put(
        "mfer by lead, with no preamble",
        join(definitions(big, 0, length), frame(big, 0, length, 0, length)));
    forms.put("mfer little-endian in two frames", twoFrames(length / 2));
    forms.put(
        "mfer floating", join(PREAMBLE, definitions(big, 7, 10), frame(big, 7, 10, 0, length)));
    forms.put(
        "mfer unsigned",
        join(
            PREAMBLE,
            definitions(big, 1, 10),
            tag(0x0D, new byte[] {-128, 0}),
            frame(big, 1, 10, 0, length)));
    return forms;
  }

  /** The second frame starts at this sample. An averaged beat lies between the two. */
  byte[] twoFrames(int secondStart) {
    ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    return join(
        PREAMBLE,
        definitions(order, 0, 10),
        frame(order, 0, 10, 0, length / 2),
        tag(0x08, new byte[] {9}),
        frame(order, 0, 10, 0, 10),
        tag(0x08, new byte[] {2}),
        tag(0x07, shorts(secondStart, secondStart >> 16)),
        frame(order, 0, 10, length / 2, length));
  }

  private byte[] ishne(int statedSamples) {
    ByteBuffer file = ByteBuffer.allocate(530 + 6 * length).order(ByteOrder.LITTLE_ENDIAN);
    file.put("ISHNE1.0".getBytes(UTF_8))
        .putInt(10, 8)
        .putInt(14, statedSamples)
        .putInt(18, 522)
        .putInt(22, 530);
    file.put(28, CartFiles.PATIENT.getBytes(UTF_8))
        .put(156, shorts(3, 5, 6, 11))
        .put(206, shorts(5000, 5000, 5000));
    file.put(272, shorts(500)).position(530);
    IntStream.range(0, 3 * length).forEach(i -> file.putShort((short) count(i % 3, i / 3)));
    return file.array();
  }

  private static byte[] definitions(ByteOrder order, int type, int block) {
    return join(
        tag(0x01, new byte[] {(byte) (order == ByteOrder.BIG_ENDIAN ? 0 : 1)}),
        tag(0x81, CartFiles.PATIENT.getBytes(UTF_8)),
        tag(0x0A, new byte[] {(byte) type}),
        tag(0x0B, new byte[] {1, -3, 2}),
        tag(
            0x0C,
            ByteBuffer.allocate(4)
                .order(order)
                .put(new byte[] {0, -9})
                .putShort((short) 5000)
                .array()),
        tag(0x04, ByteBuffer.allocate(4).order(order).putInt(block).array()),
        tag(0x05, new byte[] {3}),
        new byte[] {0x3F, 0, 3, 9, 1, 1, 0x3F, 1, 3, 9, 1, 2, 0x3F, 2, -128, 9, 1, 3, 0, 0});
  }

  private byte[] frame(ByteOrder order, int type, int block, int from, int to) {
    ByteBuffer data = ByteBuffer.allocate(3 * (to - from) * (type == 7 ? 4 : 2)).order(order);
    for (int i = 0; data.hasRemaining(); i++) {
      int count = count(i / block % 3, from + i / (3 * block) * block + i % block);
      if (type == 7) {
        data.putFloat(count);
      } else {
        data.putShort((short) (type == 1 ? count + 32_768 : count));
      }
    }
    return join(
        ByteBuffer.allocate(6).put(new byte[] {0x1E, -124}).putInt(data.limit()).array(),
        data.array());
  }

  private int count(int lead, int sample) {
    return (int) Math.round(signal.microvolts()[lead][sample] / CartFiles.MICROVOLTS_PER_COUNT);
  }

  private static byte[] tag(int tag, byte[] value) {
    return join(new byte[] {(byte) tag, (byte) value.length}, value);
  }
}
