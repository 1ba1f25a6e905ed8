package dev.isoline.records.internal.cart;

import dev.isoline.records.text.Texts;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** A DICOM data set, or one item of a sequence. Only what a waveform needs of DICOM is parsed. */
final class DicomItem {
  static final int PREAMBLE_BYTES = 128;

  private static final int TRANSFER_SYNTAX = 0x0002_0010;
  private static final int ITEM = 0xFFFE_E000;
  private static final int ITEM_END = 0xFFFE_E00D;
  private static final int SEQUENCE_END = 0xFFFE_E0DD;
  private static final long UNDEFINED_LENGTH = 0xFFFF_FFFFL;
  private static final int MAX_DEPTH = 16;
  private static final int MAX_PARTS = 20_000;
  private static final Set<String> LONG_TYPES =
      Set.of("OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV");

  private record Value(CartBytes bytes, boolean explicit) {}

  private final Map<Integer, Value> values = new HashMap<>();

  private DicomItem() {}

  /** The data set of a file, in implicit, explicit, big-endian or deflated encoding. */
  static DicomItem read(Path file) {
    CartBytes in = CartBytes.of(file).skip(PREAMBLE_BYTES + 4);
    var meta = new DicomItem();
    while (in.copy().u16() == 2) {
      meta.add(tag(in), in, true, 0);
    }
    return switch (meta.text(TRANSFER_SYNTAX)) {
      case "1.2.840.10008.1.2" -> parse(in, false, 0);
      case "1.2.840.10008.1.2.2" -> parse(in.bigEndian(), true, 0);
      case "1.2.840.10008.1.2.1.99" -> parse(new CartBytes(file, inflate(in)), true, 0);
      default -> parse(in, true, 0);
    };
  }

  Optional<CartBytes> bytes(int tag) {
    return Optional.ofNullable(values.get(tag)).map(value -> value.bytes.copy());
  }

  /** Empty if there is none. */
  String text(int tag) {
    return bytes(tag).map(CartBytes::text).orElse("");
  }

  /** A decimal string; NaN if there is none. */
  double decimal(int tag) {
    return Texts.number(text(tag));
  }

  /** An unsigned number of two or four bytes; 0 if there is none. */
  long unsigned(int tag) {
    return bytes(tag).map(in -> in.remaining() == 2 ? in.u16() : in.u32()).orElse(0L);
  }

  /** Parsed only when asked for, because implicit encoding does not say what is a sequence. */
  List<DicomItem> items(int tag) {
    Value value = values.get(tag);
    return value == null ? List.of() : items(value.bytes.copy(), value.explicit);
  }

  /** The first item of a sequence, or else an empty one. */
  DicomItem item(int tag) {
    return items(tag).stream().findFirst().orElseGet(DicomItem::new);
  }

  private static DicomItem parse(CartBytes in, boolean explicit, int depth) {
    var item = new DicomItem();
    while (in.remaining() > 0) {
      int tag = tag(in);
      if (tag == ITEM_END) {
        in.skip(4);
        break;
      }
      item.add(tag, in, explicit, depth);
    }
    return item;
  }

  private void add(int tag, CartBytes in, boolean explicit, int depth) {
    String type = explicit ? in.take(2).text() : "UN";
    long length = !explicit ? in.u32() : LONG_TYPES.contains(type) ? in.skip(2).u32() : in.u16();
    boolean explicitInside = !type.equals("UN");
    if (length == UNDEFINED_LENGTH) {
      CartBytes start = in.copy();
      skipItems(in, explicitInside, depth + 1);
      values.put(tag, new Value(start.take(start.remaining() - in.remaining()), explicitInside));
    } else {
      values.put(tag, new Value(in.take(length), explicitInside));
    }
    checkSize(in, values.size(), depth);
  }

  private static void skipItems(CartBytes in, boolean explicit, int depth) {
    checkSize(in, 0, depth);
    while (tag(in) != SEQUENCE_END) {
      long length = in.u32();
      if (length == UNDEFINED_LENGTH) {
        parse(in, explicit, depth);
      } else {
        in.skip(length);
      }
    }
    in.skip(4);
  }

  private static List<DicomItem> items(CartBytes in, boolean explicit) {
    List<DicomItem> items = new ArrayList<>();
    for (int parts = 0; in.remaining() > 0 && tag(in) == ITEM; ) {
      long length = in.u32();
      DicomItem item = parse(length == UNDEFINED_LENGTH ? in : in.take(length), explicit, 0);
      items.add(item);
      parts += 1 + item.values.size();
      checkSize(in, parts, 0);
    }
    return items;
  }

  private static void checkSize(CartBytes in, int parts, int depth) {
    if (parts > MAX_PARTS || depth > MAX_DEPTH) {
      throw in.refusal(
          "has over " + MAX_PARTS + " DICOM elements in one place, or " + MAX_DEPTH + " levels");
    }
  }

  private static int tag(CartBytes in) {
    return (in.u16() << 16) | in.u16();
  }

  private static byte[] inflate(CartBytes in) {
    byte[] packed = new byte[in.remaining() + 1];
    in.buffer().get(packed, 0, in.remaining());
    var inflater = new Inflater(true);
    try {
      byte[] bytes =
          new InflaterInputStream(new ByteArrayInputStream(packed), inflater)
              .readNBytes(CartEcg.MAX_FILE_BYTES + 1);
      if (bytes.length > CartEcg.MAX_FILE_BYTES) {
        throw in.refusal("unpacks to over " + CartEcg.MAX_FILE_BYTES + " bytes");
      }
      return bytes;
    } catch (IOException e) {
      throw in.refusal("is cut short or damaged: it cannot be unpacked");
    } finally {
      inflater.end();
    }
  }
}
