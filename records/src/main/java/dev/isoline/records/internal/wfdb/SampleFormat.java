package dev.isoline.records.internal.wfdb;

import java.util.Arrays;
import java.util.Optional;

/** The ways in which a WFDB signal file packs samples, as signal(5) defines them. */
enum SampleFormat {
  DIFFERENCES_8(8, 1, 1, 8),
  LITTLE_16(16, 1, 2, 16),
  LITTLE_24(24, 1, 3, 24),
  LITTLE_32(32, 1, 4, 32),
  BIG_16(61, 1, 2, 16),
  OFFSET_8(80, 1, 1, 8),
  OFFSET_16(160, 1, 2, 16),
  PAIRS_12(212, 2, 3, 12),
  SPLIT_TRIPLES_10(310, 3, 4, 10),
  TRIPLES_10(311, 3, 4, 10);

  final int code;
  final int groupSamples;
  final int groupBytes;
  private final int bits;

  SampleFormat(int code, int groupSamples, int groupBytes, int bits) {
    this.code = code;
    this.groupSamples = groupSamples;
    this.groupBytes = groupBytes;
    this.bits = bits;
  }

  static Optional<SampleFormat> of(int code) {
    return Arrays.stream(values()).filter(format -> format.code == code).findFirst();
  }

  /** The value that marks a missing sample: the lowest. Summed differences have none. */
  int missing() {
    return this == DIFFERENCES_8 ? Integer.MIN_VALUE : -1 << (bits - 1);
  }

  /** How many whole samples fit in so many bytes; the last group may be cut short. */
  long samplesIn(long bytes) {
    return this == SPLIT_TRIPLES_10
        ? bytes / 4 * 3 + bytes % 4 / 2
        : bytes * groupSamples / groupBytes;
  }

  void decode(byte[] bytes, int groups, int[] samples) {
    for (int group = 0; group < groups; group++) {
      int word = 0;
      for (int i = 0; i < groupBytes; i++) {
        word |= (bytes[group * groupBytes + i] & 0xFF) << (8 * i);
      }
      for (int i = 0; i < groupSamples; i++) {
        samples[group * groupSamples + i] = (field(word, i) << (32 - bits)) >> (32 - bits);
      }
    }
  }

  /** One sample of a group's bytes, read little-endian, in the result's low bits. */
  private int field(int word, int index) {
    return switch (this) {
      case DIFFERENCES_8, LITTLE_16, LITTLE_24, LITTLE_32 -> word;
      case BIG_16 -> (word << 8) | (word >> 8);
      case OFFSET_8, OFFSET_16 -> word - (1 << (bits - 1));
      case PAIRS_12 -> index == 0 ? word : ((word >> 4) & 0xF00) | (word >> 16);
      case SPLIT_TRIPLES_10 ->
          index < 2 ? word >> (1 + 16 * index) : ((word >> 11) & 0x1F) | ((word >>> 27) << 5);
      case TRIPLES_10 -> word >> (10 * index);
    };
  }
}
