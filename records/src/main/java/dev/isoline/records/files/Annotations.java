package dev.isoline.records.files;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.FileBytes;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads WFDB annotation files in the MIT format of annot(5). */
public final class Annotations {

  /** The symbol of each code; a space where there is none. */
  static final String SYMBOLS = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

  static final int SKIP = 59;
  static final int NUM = 60;
  static final int AUX = 63;
  private static final int MAX_BYTES = 64 << 20;

  private Annotations() {}

  /** The file of an annotator's marks, for a record given by its name or its header. */
  public static Path file(Path record, String annotator) {
    return Path.of(record.toString().replaceFirst("(?i)\\.hea$", "") + "." + annotator);
  }

  public static List<Annotation> read(Path record, String annotator) {
    Path file = file(record, annotator);
    if (FileBytes.size(file) > MAX_BYTES) {
      throw new BadInputException(file, "has over " + MAX_BYTES + " bytes");
    }
    try {
      return parse(
          ByteBuffer.wrap(FileBytes.at(file, 0, MAX_BYTES)).order(ByteOrder.LITTLE_ENDIAN));
    } catch (BufferUnderflowException e) {
      throw new BadInputException(file, "is truncated, or no WFDB annotation file");
    }
  }

  private static List<Annotation> parse(ByteBuffer words) {
    List<Annotation> marks = new ArrayList<>();
    long sample = 0;
    for (int word = words.getChar(); word != 0; word = words.hasRemaining() ? words.getChar() : 0) {
      int code = word >> 10;
      int value = word & 0x3FF;
      if (code == SKIP) {
        sample += (words.getShort() << 16) | words.getChar();
      } else if (code == AUX) {
        byte[] text = new byte[value + value % 2];
        words.get(text);
        if (!marks.isEmpty()) {
          Annotation last = marks.remove(marks.size() - 1);
          String aux = new String(text, 0, value, StandardCharsets.ISO_8859_1).replace("\0", "");
          marks.add(new Annotation(last.sample(), last.symbol(), aux));
        }
      } else if (code < SKIP) {
        sample += value;
        if (code > 0) {
          marks.add(new Annotation(sample, symbol(code), ""));
        }
      }
    }
    marks.removeIf(mark -> mark.sample() == 0 && mark.aux().startsWith("## "));
    return marks;
  }

  private static String symbol(int code) {
    boolean known = code < SYMBOLS.length() && SYMBOLS.charAt(code) != ' ';
    return known ? SYMBOLS.substring(code, code + 1) : "[" + code + "]";
  }
}
