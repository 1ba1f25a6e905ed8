package dev.isoline.records.internal.cart;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Crc16;
import dev.isoline.records.internal.source.Notes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The numbered sections of an SCP-ECG file. Section 1, the patient's data, is never read. */
final class ScpSections {
  private static final int FILE_HEADER_BYTES = 6;
  private static final int HEADER_BYTES = 16;
  private static final int POINTER_BYTES = 10;
  private static final int LAST_USED = 7;

  private final Path file;
  private final Map<Integer, CartBytes> sections = new HashMap<>();

  /** Whether these are the first bytes of one: a section 0 that points to itself first. */
  static boolean startsWith(byte[] head) {
    ByteBuffer bytes = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
    return head.length >= 32
        && (new String(head, 16, 6, ISO_8859_1).equals("SCPECG")
            || (bytes.getShort(8) == 0
                && bytes.getShort(22) == 0
                && bytes.getInt(24) == bytes.getInt(10)
                && bytes.getInt(10) > HEADER_BYTES
                && bytes.getInt(28) == FILE_HEADER_BYTES + 1));
  }

  ScpSections(Path file, Notes notes) {
    this.file = file;
    CartBytes whole = CartBytes.of(file);
    if (whole.copy().skip(2).u32() > whole.remaining()) {
      throw whole.refusal("is cut short: it has fewer bytes than it states");
    }
    CartBytes first = whole.copy().skip(FILE_HEADER_BYTES);
    CartBytes pointers = first.copy().take(first.copy().skip(4).u32()).skip(HEADER_BYTES);
    if (first.copy().skip(9).u8() == 30) {
      throw whole.refusal("is SCP-ECG version 3, which is not read; export it as version 2");
    }
    while (pointers.remaining() >= POINTER_BYTES) {
      int id = pointers.u16();
      long length = pointers.u32();
      long start = pointers.u32() - 1;
      if (id > 1 && id <= LAST_USED && length > HEADER_BYTES && !sections.containsKey(id)) {
        CartBytes section = whole.copy().skip(start).take(length);
        int stated = section.u16();
        if (stated != 0 && stated != Crc16.of(section.buffer())) {
          notes.add(
              "warning: the checksum of section "
                  + id
                  + " is wrong, so its samples may be damaged");
        }
        sections.put(id, section.skip(HEADER_BYTES - 2));
      }
    }
  }

  /** A section's bytes after its header. */
  Optional<CartBytes> find(int id) {
    return Optional.ofNullable(sections.get(id)).map(CartBytes::copy);
  }

  CartBytes get(int id, String what) {
    return find(id)
        .orElseThrow(
            () ->
                new BadInputException(
                    file, "is SCP-ECG with no " + what + " (section " + id + ")"));
  }
}
