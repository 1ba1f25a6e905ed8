package dev.isoline.hospital.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** A received message of any 2.x version, read by position. What is absent is empty text. */
public final class Hl7Message {
  private static final int FIELD = 0;
  private static final int COMPONENT = 1;
  private static final int REPETITION = 2;
  private static final int ESCAPE = 3;
  private static final int SUBCOMPONENT = 4;

  private final List<String> segments;
  private final String delimiters;
  private final Charset charset;

  private Hl7Message(byte[] bytes, Charset charset) {
    String text = new String(bytes, charset).replaceFirst("^(\uFEFF|\u00EF\u00BB\u00BF)", "");
    if (!text.startsWith("MSH") || text.length() < 9) {
      throw new IllegalArgumentException("the message does not start with an MSH segment");
    }
    delimiters = text.substring(3, 8);
    if (!delimiters.matches("\\p{Punct}{5}") || delimiters.chars().distinct().count() != 5) {
      throw new IllegalArgumentException("MSH-1 and MSH-2 do not hold five different delimiters");
    }
    this.segments = text.lines().toList();
    this.charset = charset;
  }

  private Hl7Message(Hl7Message whole, String segment) {
    segments = List.of(segment);
    delimiters = whole.delimiters;
    charset = whole.charset;
  }

  /** Refuses what is not HL7 with an {@link IllegalArgumentException} that quotes none of it. */
  public static Hl7Message parse(byte[] bytes) {
    String declared = new Hl7Message(bytes, ISO_8859_1).get("MSH", 18);
    if (declared.matches("8859/([1-9]|15)")) {
      return new Hl7Message(bytes, Charset.forName("ISO-" + declared.replace('/', '-')));
    }
    // Many senders declare nothing, or ASCII, and send Latin-1 or UTF-8.
    return new Hl7Message(bytes, isUtf8(bytes) ? UTF_8 : ISO_8859_1);
  }

  /** Each segment as a message of its own, which is how to read segments that repeat. */
  public List<Hl7Message> segments() {
    return segments.stream().map(segment -> new Hl7Message(this, segment)).toList();
  }

  /** The name of the first segment. */
  public String name() {
    return part(segments.get(0), FIELD, 0);
  }

  /** All components of a field that does not repeat, with escapes left as they are. */
  public List<String> components(String segment, int field) {
    return split(whole(segment, field), COMPONENT);
  }

  /** The first component of a field in the first segment of that name. */
  public String get(String segment, int field) {
    return get(segment, field, 1);
  }

  public String get(String segment, int field, int component) {
    return all(segment, field, component).get(0);
  }

  /** One component of every repetition of a field; there is always at least one. */
  public List<String> all(String segment, int field, int component) {
    return split(whole(segment, field), REPETITION).stream()
        .map(value -> part(part(value, COMPONENT, component - 1), SUBCOMPONENT, 0))
        .map(value -> value.equals("\"\"") ? "" : unescape(value))
        .toList();
  }

  /**
   * As {@link #all}, for a component that names a system or a facility: its local name, or else its
   * universal id.
   */
  public List<String> names(String segment, int field, int component) {
    return split(whole(segment, field), REPETITION).stream()
        .map(value -> split(part(value, COMPONENT, component - 1), SUBCOMPONENT))
        .map(parts -> parts.get(parts.get(0).isBlank() && parts.size() > 1 ? 1 : 0))
        .map(value -> value.equals("\"\"") ? "" : unescape(value).strip())
        .toList();
  }

  private String whole(String segment, int field) {
    String start = segment + delimiters.charAt(FIELD);
    String line = segments.stream().filter(s -> s.startsWith(start)).findFirst().orElse("");
    return part(line, FIELD, segment.equals("MSH") ? field - 1 : field);
  }

  private String part(String text, int delimiter, int index) {
    char separator = delimiters.charAt(delimiter);
    int from = 0;
    for (int skipped = 0; skipped < index; skipped++) {
      from = text.indexOf(separator, from) + 1;
      if (from == 0) {
        return "";
      }
    }
    int to = text.indexOf(separator, from);
    return text.substring(from, to < 0 ? text.length() : to);
  }

  private List<String> split(String text, int delimiter) {
    char separator = delimiters.charAt(delimiter);
    List<String> parts = new ArrayList<>();
    int from = 0;
    for (int to = text.indexOf(separator); to >= 0; to = text.indexOf(separator, from)) {
      parts.add(text.substring(from, to));
      from = to + 1;
    }
    parts.add(text.substring(from));
    return parts;
  }

  private String unescape(String value) {
    char escape = delimiters.charAt(ESCAPE);
    List<String> parts = split(value, ESCAPE);
    var text = new StringBuilder();
    for (int i = 0; i < parts.size(); i++) {
      String part = parts.get(i);
      if (i % 2 == 0) {
        text.append(part);
      } else if (i == parts.size() - 1) {
        text.append(escape).append(part);
      } else if (part.length() == 1 && Segment.ESCAPE_LETTERS.contains(part)) {
        text.append(delimiters.charAt(Segment.ESCAPE_LETTERS.indexOf(part)));
      } else if (part.length() % 2 == 1 && part.matches("X\\p{XDigit}+")) {
        text.append(new String(HexFormat.of().parseHex(part.substring(1)), charset));
      } else {
        text.append(escape).append(part).append(escape);
      }
    }
    return text.toString();
  }

  private static boolean isUtf8(byte[] bytes) {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }
}
