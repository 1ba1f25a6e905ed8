package dev.isoline.records.internal.wfdb;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.TextFile;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a header as header(5) defines it. The time and date of the record are not used. */
final class HeaderParser {

  static final int MAX_BYTES = 4 << 20;
  static final int MAX_SIGNALS = 1024;
  private static final int MAX_LINE_LENGTH = 4096;
  private static final int MAX_SEGMENTS = 100_000;
  private static final int MAX_SAMPLES_PER_FRAME = 16_384;
  private static final int MAX_SKEW_FRAMES = 1_000_000;
  private static final long MAX_FRAMES = 1L << 40;
  private static final double DEFAULT_RATE_HZ = 250;
  private static final double DEFAULT_GAIN = 200;

  private static final Pattern FORMAT =
      Pattern.compile("(\\d+)(?:x(\\d+))?(?::(\\d+))?(?:\\+(\\d+))?");
  private static final Pattern GAIN = Pattern.compile("([^(/]+)(?:\\(([^)]*)\\))?(?:/(.*))?");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  /** Spaces in a file name are outside the specification, but programs write them. */
  private static final Pattern SPACED_FILE_NAME =
      Pattern.compile("(?i)([^.]+\\.(?:dat|mat))\\s+(.*)");

  private final Path file;
  private final Notes notes;

  private HeaderParser(Path file, Notes notes) {
    this.file = file;
    this.notes = notes;
  }

  static Header parse(Path file, Notes notes) {
    List<String> lines =
        TextFile.of(file)
            .read(MAX_BYTES)
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .limit(MAX_SEGMENTS + 1)
            .toList();
    if (lines.isEmpty()) {
      throw new BadInputException(file, "is empty but for comments");
    }
    if (lines.stream().anyMatch(line -> line.length() > MAX_LINE_LENGTH)) {
      throw new BadInputException(file, "has a line of over " + MAX_LINE_LENGTH + " characters");
    }
    return new HeaderParser(file, notes).header(lines.get(0), lines.subList(1, lines.size()));
  }

  private Header header(String recordLine, List<String> lines) {
    String ownName = String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "");
    String rest = recordLine.startsWith(ownName) ? recordLine.substring(ownName.length()) : null;
    String[] fields = (rest == null ? recordLine : "name" + rest).split("\\s+");
    if (fields.length < 2 || !fields[1].matches("-?\\d+")) {
      throw new BadInputException(
          file, "is no WFDB header: its first line lacks a name and a number of signals");
    }
    int signals = (int) whole("number of signals", fields[1], 0, MAX_SIGNALS);
    double rateHz = DEFAULT_RATE_HZ;
    if (fields.length > 2) {
      rateHz = decimal("rate", fields[2].replaceFirst("/.*", ""));
    } else {
      notes.add("the header states no rate, which in WFDB means 250 Hz");
    }
    if (!(rateHz > 0)) {
      throw new BadInputException(file, "rate " + Texts.plain(rateHz) + " Hz is not above 0");
    }
    long frames = fields.length > 3 ? whole("number of samples", fields[3], 0, MAX_FRAMES) : 0;
    int slash = fields[0].lastIndexOf('/');
    if (slash >= 0) {
      int count =
          (int) whole("number of segments", fields[0].substring(slash + 1), 1, MAX_SEGMENTS);
      List<Header.Segment> segments =
          promised(lines, count, "segments").stream().map(this::segment).toList();
      return new Header(file, rateHz, frames, List.of(), segments);
    }
    List<Header.Signal> parsed = new ArrayList<>();
    for (String line : promised(lines, signals, "signals")) {
      parsed.add(signal(line, parsed.size()));
    }
    // One signal too few in a shared file would silently interleave the leads wrongly.
    if (signals > 0
        && lines.size() > signals
        && lines.get(signals).startsWith(parsed.get(signals - 1).fileName() + " ")) {
      throw new BadInputException(file, "promises " + signals + " signals but describes more");
    }
    return new Header(file, rateHz, frames, parsed, List.of());
  }

  private List<String> promised(List<String> lines, int count, String what) {
    if (lines.size() < count) {
      throw new BadInputException(
          file, "promises " + count + " " + what + " but describes " + lines.size());
    }
    return lines.subList(0, count);
  }

  private Header.Segment segment(String line) {
    String[] fields = line.split("\\s+");
    if (fields.length < 2) {
      throw new BadInputException(file, "segment " + Texts.quoted(line) + " has no length");
    }
    return new Header.Segment(fields[0], whole("segment length", fields[1], 0, MAX_FRAMES));
  }

  private Header.Signal signal(String line, int position) {
    Matcher spaced = SPACED_FILE_NAME.matcher(line);
    boolean hasSpaces = spaced.matches();
    String[] fields = (hasSpaces ? "file " + spaced.group(2) : line).split("\\s+", 9);
    Matcher format = FORMAT.matcher(fields.length > 1 ? fields[1] : "");
    if (!format.matches()) {
      throw new BadInputException(file, "the line of signal " + position + " has no sample format");
    }
    Matcher gain = GAIN.matcher(fields.length > 2 ? fields[2] : "0");
    if (!gain.matches()) {
      throw new BadInputException(file, "gain " + Texts.quoted(fields[2]) + " is not a number");
    }
    double countsPerUnit = decimal("gain", gain.group(1));
    // Some programs leave out numbers but still give a description.
    int numbers = 3;
    while (numbers < Math.min(8, fields.length) && DECIMAL.matcher(fields[numbers]).matches()) {
      numbers++;
    }
    String name =
        String.join(" ", List.of(fields).subList(Math.min(numbers, fields.length), fields.length));
    int zero = numbers > 4 ? count("ADC zero", fields[4]) : 0;
    return new Header.Signal(
        hasSpaces ? spaced.group(1) : fields[0],
        (int) whole("sample format", format.group(1), 0, 9999),
        Math.max(1, (int) optional("samples a frame", format.group(2), MAX_SAMPLES_PER_FRAME)),
        (int) optional("skew", format.group(3), MAX_SKEW_FRAMES),
        optional("byte offset", format.group(4), MAX_FRAMES),
        countsPerUnit == 0 ? DEFAULT_GAIN : countsPerUnit,
        gain.group(2) == null ? zero : count("baseline", gain.group(2)),
        gain.group(3) == null || gain.group(3).isEmpty() ? "mV" : gain.group(3),
        numbers > 5 ? count("first value", fields[5]) : zero,
        numbers > 6 ? OptionalInt.of(count("checksum", fields[6])) : OptionalInt.empty(),
        name.isEmpty() ? "signal " + position : name);
  }

  private long optional(String what, @Nullable String text, long max) {
    return text == null ? 0 : whole(what, text, 0, max);
  }

  private int count(String what, String text) {
    return (int) Math.rint(decimal(what, text));
  }

  private long whole(String what, String text, long min, long max) {
    double value = decimal(what, text);
    if (value != Math.rint(value) || value < (double) min || value > (double) max) {
      throw new BadInputException(
          file, what + " " + Texts.quoted(text) + " is no whole number from " + min + " to " + max);
    }
    return (long) value;
  }

  private double decimal(String what, String text) {
    if (!DECIMAL.matcher(text).matches() || Double.isInfinite(Double.parseDouble(text))) {
      throw new BadInputException(file, what + " " + Texts.quoted(text) + " is not a number");
    }
    return Double.parseDouble(text);
  }
}
