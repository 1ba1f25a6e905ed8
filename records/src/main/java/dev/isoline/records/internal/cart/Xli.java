package dev.isoline.records.internal.cart;

import java.util.Arrays;

/**
 * Philips' XLI compression, as the sierra-ecg-tools project describes it. Each lead is a series of
 * second differences, split into all the high bytes and all the low bytes, and packed by LZW.
 */
final class Xli {
  private static final int CODE_BITS = 10;
  private static final int END_CODE = (1 << CODE_BITS) - 1;
  private static final int FIRST_PHRASE = 256;
  private static final int DIFFERENCE_BIAS = 64;

  private Xli() {}

  /** A cart may store somewhat more than the duration that it states. */
  static int[] nextLead(CartBytes data, int statedLength) {
    long size = data.u32();
    int difference = data.skip(2).s16();
    byte[] bytes = unpack(data.take(size), 2 * statedLength);
    int length = bytes.length / 2;
    int[] samples = new int[length];
    for (int i = 0; i < length; i++) {
      int stored = (bytes[i] << 8) | (bytes[length + i] & 0xFF);
      if (i < 2) {
        samples[i] = stored;
      } else {
        samples[i] = (short) (2 * samples[i - 1] - samples[i - 2] - difference);
        difference = stored - DIFFERENCE_BIAS;
      }
    }
    return samples;
  }

  /** III, aVR, aVL and aVF are stored as what they lack of their values by I and II. */
  static void restoreLimbLeads(int[][] leads) {
    for (int i = 0; i < leads[0].length; i++) {
      int one = leads[0][i];
      int two = leads[1][i];
      int three = two - one - leads[2][i];
      leads[2][i] = three;
      leads[3][i] = -leads[3][i] - (one + two) / 2;
      leads[4][i] = (one - three) / 2 - leads[4][i];
      leads[5][i] = (two + three) / 2 - leads[5][i];
    }
  }

  /** A phrase is always an earlier stretch of the output, so the table holds only its place. */
  private static byte[] unpack(CartBytes packed, int statedBytes) {
    byte[] out = new byte[2 * statedBytes];
    int[] starts = new int[END_CODE];
    int[] lengths = new int[END_CODE];
    var bits = new Bits(packed);
    int phrases = FIRST_PHRASE;
    int done = 0;
    while (bits.has(CODE_BITS)) {
      int code = bits.next(CODE_BITS);
      if (code == END_CODE) {
        break;
      }
      int size = code < FIRST_PHRASE ? 1 : lengths[code];
      if (size == 0 || done + size > out.length) {
        throw packed.refusal("is damaged: its compressed samples do not fit its stated duration");
      }
      for (int i = 0; i < size; i++) {
        out[done + i] = code < FIRST_PHRASE ? (byte) code : out[starts[code] + i];
      }
      if (phrases < END_CODE) {
        starts[phrases] = done;
        lengths[phrases++] = size + 1;
      }
      done += size;
    }
    // The last low byte belongs to a difference that no sample uses, and may be left out.
    if (done < statedBytes - 1) {
      throw packed.refusal("is cut short or damaged: a lead has fewer samples than it states");
    }
    return Arrays.copyOf(out, done + done % 2);
  }
}
