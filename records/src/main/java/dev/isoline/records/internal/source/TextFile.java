package dev.isoline.records.internal.source;

import dev.isoline.records.BadInputException;
import java.io.BufferedInputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A file of text in the encoding that its first bytes show: a byte-order mark, the zeros of UTF-16,
 * valid UTF-8, or else Windows-1252.
 */
public record TextFile(Path file, Charset charset, int markLength) {

  private static final int SNIFFED_BYTES = 1 << 16;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private static final List<Map.Entry<String, Charset>> MARKS =
      List.of(
          Map.entry("\377\376\0\0", Charset.forName("UTF-32LE")),
          Map.entry("\0\0\376\377", Charset.forName("UTF-32BE")),
          Map.entry("\357\273\277", StandardCharsets.UTF_8),
          Map.entry("\377\376", StandardCharsets.UTF_16LE),
          Map.entry("\376\377", StandardCharsets.UTF_16BE));

  /** Refuses a file that is empty or not text. */
  public static TextFile of(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file, Files.exists(file) ? "is not a file" : "no such file");
    }
    byte[] head = FileBytes.at(file, 0, SNIFFED_BYTES);
    if (head.length == 0) {
      throw new BadInputException(file, "is empty");
    }
    String bytes = new String(head, StandardCharsets.ISO_8859_1);
    Optional<String> otherKind = UnreadFormat.byFirstBytes(head);
    if (otherKind.isPresent()) {
      throw new BadInputException(file, otherKind.get());
    }
    TextFile text =
        MARKS.stream()
            .filter(mark -> bytes.startsWith(mark.getKey()))
            .findFirst()
            .map(mark -> new TextFile(file, mark.getValue(), mark.getKey().length()))
            .orElseGet(() -> new TextFile(file, unmarked(head), 0));
    String start = new String(head, text.charset);
    if (start.chars().filter(c -> c < '\t' || (c > '\r' && c < 26)).count() * 100
        > start.length()) {
      throw new BadInputException(file, "holds binary data, not text");
    }
    return text;
  }

  /** Streams the text. There is nothing to close. */
  public Reader reader() {
    return new InputStreamReader(
        new BufferedInputStream(new FileBytes(file, markLength), SNIFFED_BYTES), charset);
  }

  /** All of a small file's text. */
  public String read(int maxBytes) {
    return new String(FileBytes.all(file, markLength, maxBytes), charset).replace('\32', '\n');
  }

  private static Charset unmarked(byte[] head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length * 0.4) {
      return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }
    boolean malformed =
        StandardCharsets.UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), false)
            .isError();
    return malformed ? WINDOWS : StandardCharsets.UTF_8;
  }
}
