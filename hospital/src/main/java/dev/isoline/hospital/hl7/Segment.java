package dev.isoline.hospital.hl7;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Writes one segment. Every value is escaped, so text stays text. */
public final class Segment {
  /** Field, component, repetition, escape and subcomponent, and the letters that stand for them. */
  static final String DELIMITERS = "|^~\\&";

  static final String ESCAPE_LETTERS = "FSRET";

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss.SSSZ", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final List<String> fields = new ArrayList<>();
  private final boolean header;

  public Segment(String name) {
    header = name.equals("MSH");
    fields.add(name);
  }

  /** The header of a version 2.5.1 production message in UTF-8. */
  public static Segment header(Instant sent, String controlId, String... type) {
    return new Segment("MSH")
        .put(2, DELIMITERS.substring(1))
        .set(3, "ISOLINE")
        .set(7, sent)
        .set(9, type)
        .set(10, controlId)
        .set(11, "P")
        .set(12, "2.5.1")
        .set(18, "UNICODE UTF-8");
  }

  public static byte[] message(List<Segment> segments) {
    return segments.stream()
        .map(segment -> String.join("|", segment.fields) + "\r")
        .collect(Collectors.joining())
        .getBytes(UTF_8);
  }

  public Segment set(int field, String... components) {
    return put(
        field, Arrays.stream(components).map(Segment::escape).collect(Collectors.joining("^")));
  }

  public Segment set(int field, Instant time) {
    return set(field, TIME.format(time));
  }

  /** A field with just this component, which has subcomponents. */
  Segment setParts(int field, int component, String... parts) {
    return put(
        field,
        "^".repeat(component - 1)
            + Arrays.stream(parts).map(Segment::escape).collect(Collectors.joining("&")));
  }

  /** A field that repeats. */
  public Segment setAll(int field, List<String> values) {
    return put(field, values.stream().map(Segment::escape).collect(Collectors.joining("~")));
  }

  private Segment put(int field, String encoded) {
    // MSH-1 is the separator itself.
    int index = header ? field - 1 : field;
    while (fields.size() <= index) {
      fields.add("");
    }
    fields.set(index, encoded);
    return this;
  }

  private static String escape(String text) {
    if (text.equals("\"\"")) {
      // Two bare quotes tell a receiver to delete the value that it holds.
      return "\\X2222\\";
    }
    var escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      int delimiter = DELIMITERS.indexOf(letter);
      if (delimiter >= 0) {
        escaped.append('\\').append(ESCAPE_LETTERS.charAt(delimiter)).append('\\');
      } else if (letter < ' ') {
        escaped.append(String.format(Locale.ROOT, "\\X%02X\\", (int) letter));
      } else {
        escaped.append(letter);
      }
    }
    return escaped.toString();
  }
}
