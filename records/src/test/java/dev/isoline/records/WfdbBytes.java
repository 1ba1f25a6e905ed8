package dev.isoline.records;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** Packs samples as signal(5) describes, byte by byte and apart from the reader's arithmetic. */
final class WfdbBytes {

  private WfdbBytes() {}

  /** Format 8 takes its values as differences already. */
  static byte[] pack(int format, int... values) {
    int group = format == 212 ? 2 : format == 310 || format == 311 ? 3 : 1;
    int[] v = Arrays.copyOf(values, (values.length + group - 1) / group * group);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = 0; i < v.length; i += group) {
      int[] bytes =
          switch (format) {
            case 8 -> new int[] {v[i]};
            case 80 -> new int[] {v[i] + 128};
            case 16 -> new int[] {v[i], v[i] >> 8};
            case 61 -> new int[] {v[i] >> 8, v[i]};
            case 160 -> new int[] {v[i], (v[i] + 32768) >> 8};
            case 24 -> new int[] {v[i], v[i] >> 8, v[i] >> 16};
            case 32 -> new int[] {v[i], v[i] >> 8, v[i] >> 16, v[i] >> 24};
            case 212 -> new int[] {v[i], bits(v[i], 8, 4) + 16 * bits(v[i + 1], 8, 4), v[i + 1]};
            case 310 ->
                new int[] {
                  2 * v[i], bits(v[i], 7, 3) + 8 * bits(v[i + 2], 0, 5),
                  2 * v[i + 1], bits(v[i + 1], 7, 3) + 8 * bits(v[i + 2], 5, 5)
                };
            case 311 ->
                new int[] {
                  v[i],
                  bits(v[i], 8, 2) + 4 * bits(v[i + 1], 0, 6),
                  bits(v[i + 1], 6, 4) + 16 * bits(v[i + 2], 0, 4),
                  bits(v[i + 2], 4, 6)
                };
            default -> throw new IllegalArgumentException("format " + format);
          };
      Arrays.stream(bytes).forEach(out::write);
    }
    return out.toByteArray();
  }

  private static int bits(int value, int from, int count) {
    return (value >> from) & ((1 << count) - 1);
  }
}
