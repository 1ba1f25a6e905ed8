package dev.isoline.records.internal.source;

import java.nio.ByteBuffer;

/** The CRC-CCITT that SCP-ECG and ISHNE files carry. */
public final class Crc16 {
  private Crc16() {}

  /** Of the bytes that remain in a buffer, which is not moved. */
  public static int of(ByteBuffer bytes) {
    int crc = 0xFFFF;
    for (int at = bytes.position(); at < bytes.limit(); at++) {
      crc ^= (bytes.get(at) & 0xFF) << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = ((crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021)) & 0xFFFF;
      }
    }
    return crc;
  }
}
