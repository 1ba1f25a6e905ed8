package dev.isoline.records.internal.cart;

import dev.isoline.records.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The Huffman tables of an SCP-ECG file, which are its section 2. */
final class ScpHuffman {
  private static final int DEFAULT_TABLE = 19_999;
  private static final int MAX_PREFIX_BITS = 32;
  private static final int MAX_CODES = 65_536;

  /**
   * What a prefix stands for.
   *
   * @param valueBits how many bits follow that hold the value itself; 0 where the prefix gives it
   * @param switches whether the value is the number of the table to go on with, from 1
   */
  private record Code(int valueBits, int value, boolean switches) {}

  /** By prefix, with a 1 bit put before it to keep its length. */
  private final List<Map<Long, Code>> tables = new ArrayList<>();

  ScpHuffman(CartBytes section) {
    int count = section.u16();
    if (count == DEFAULT_TABLE) {
      tables.add(defaultTable());
      return;
    }
    for (int codes = 0; tables.size() < count; ) {
      Map<Long, Code> table = new HashMap<>();
      for (int left = section.u16(); left > 0; left--) {
        int prefixBits = section.u8();
        int valueBits = section.u8() - prefixBits;
        boolean switches = section.u8() == 0;
        int value = section.s16();
        // The prefix's first bit is stored lowest.
        long prefix = Integer.toUnsignedLong(Integer.reverse((int) section.u32()));
        if (prefixBits < 1
            || prefixBits > MAX_PREFIX_BITS
            || valueBits < 0
            || valueBits > 32
            || ++codes > MAX_CODES) {
          throw section.refusal("is damaged: a Huffman table is not valid");
        }
        table.put(
            (1L << prefixBits) | (prefix >>> (32 - prefixBits)),
            new Code(valueBits, value, switches));
      }
      tables.add(table);
    }
  }

  /** The first so many values of one lead. */
  int[] decode(CartBytes lead, int count) {
    var bits = new Bits(lead);
    int[] values = new int[count];
    int table = 0;
    for (int done = 0; done < count; ) {
      Code code = null;
      for (long prefix = 1; code == null; code = tables.get(table).get(prefix)) {
        if (!bits.has(1) || prefix >>> MAX_PREFIX_BITS > 0 || table < 0 || table >= tables.size()) {
          throw damaged(lead);
        }
        prefix = (prefix << 1) | bits.next(1);
      }
      if (code.switches) {
        table = code.value - 1;
      } else if (code.valueBits == 0) {
        values[done++] = code.value;
      } else if (bits.has(code.valueBits)) {
        values[done++] =
            (bits.next(code.valueBits) << (32 - code.valueBits)) >> (32 - code.valueBits);
      } else {
        throw damaged(lead);
      }
    }
    return values;
  }

  private static BadInputException damaged(CartBytes lead) {
    return lead.refusal("is cut short or damaged: a lead has fewer samples than it states");
  }

  /** A size of up to 8 is so many 1 bits, a 0 and the sign. Larger values follow whole. */
  private static Map<Long, Code> defaultTable() {
    Map<Long, Code> table = new HashMap<>();
    table.put(0b1_0L, new Code(0, 0, false));
    for (int size = 1; size <= 8; size++) {
      long ones = ((2L << size) - 1) << 2;
      table.put(ones, new Code(0, size, false));
      table.put(ones | 1, new Code(0, -size, false));
    }
    table.put(0b1_11111_11110L, new Code(8, 0, false));
    table.put(0b1_11111_11111L, new Code(16, 0, false));
    return table;
  }
}
