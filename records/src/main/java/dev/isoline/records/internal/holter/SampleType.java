package dev.isoline.records.internal.holter;

import java.nio.ByteBuffer;

/** How one sample is stored, in the order of MFER's codes. */
enum SampleType {
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT8(1),
  STATUS16(2),
  INT8(1),
  UINT32(4),
  FLOAT32(4),
  FLOAT64(8);

  final int bytes;

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  double read(ByteBuffer data, int at) {
    return switch (this) {
      case INT16 -> data.getShort(at);
      case UINT16, STATUS16 -> data.getShort(at) & 0xFFFF;
      case INT32 -> data.getInt(at);
      case UINT8 -> data.get(at) & 0xFF;
      case INT8 -> data.get(at);
      case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(at));
      case FLOAT32 -> data.getFloat(at);
      case FLOAT64 -> data.getDouble(at);
    };
  }

  boolean isFloating() {
    return this == FLOAT32 || this == FLOAT64;
  }

  boolean isUnsigned() {
    return this == UINT8 || this == UINT16 || this == UINT32;
  }
}
