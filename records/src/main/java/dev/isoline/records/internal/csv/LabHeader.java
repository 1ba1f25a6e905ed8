package dev.isoline.records.internal.csv;

import dev.isoline.records.text.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The header of a text export from laboratory software, which describes its channels in lines of
 * its own and not in a row of headings.
 *
 * @param lastLine where the header ends
 * @param timeHeading for the column of time, if the export has one
 * @param channels the table's last columns
 * @param rateHz NaN if it is not stated
 * @param countsPerMillivolt NaN unless the samples are a converter's counts
 */
record LabHeader(
    long lastLine,
    Heading timeHeading,
    List<Heading> channels,
    double rateHz,
    double countsPerMillivolt) {
  private static final int MAX_ROWS = 300;
  private static final Pattern ACQ_INTERVAL = Pattern.compile("([\\d.,]+) ?(msec|sec|usec)/sample");
  private static final Pattern ACQ_CHANNELS = Pattern.compile("(\\d{1,2}) channels?");
  private static final Pattern QUANTITY = Pattern.compile("([-\\d.,eE]*) ?(\\S*)");

  static Optional<LabHeader> of(List<Row> head) {
    List<Row> rows = head.subList(0, Math.min(head.size(), MAX_ROWS));
    return labChart(rows).or(() -> acqKnowledge(rows)).or(() -> openSignals(rows));
  }

  /** A heading for each column of a table of this width, if it has room for the channels. */
  Optional<List<Heading>> headings(int width) {
    if (width < channels.size()) {
      return Optional.empty();
    }
    List<Heading> all = new ArrayList<>(Collections.nCopies(width - channels.size(), timeHeading));
    all.addAll(channels);
    return Optional.of(all);
  }

  /** Only time stands before the channels, so a signal there means that each has another's name. */
  boolean isMisplacedOver(List<Column> columns) {
    return columns.stream().limit(columns.size() - channels.size()).anyMatch(Column::swings);
  }

  /** Whether LabChart's first column, with the header's keys, now stands elsewhere. */
  static boolean hasMovedKeys(List<Row> head) {
    return head.stream().limit(MAX_ROWS).anyMatch(row -> row.cells().indexOf("ChannelTitle=") > 0);
  }

  /** Lines of {@code Key=} and a value for each channel. */
  private static Optional<LabHeader> labChart(List<Row> rows) {
    Map<String, List<String>> values = new HashMap<>();
    long last = 0;
    for (Row row : rows) {
      if (row.cell(0).matches("[A-Za-z]+=")) {
        values.putIfAbsent(
            row.cell(0).toLowerCase(Locale.ROOT), row.cells().subList(1, row.width()));
        last = row.line();
      } else if (values.containsKey("channeltitle=")) {
        break;
      }
    }
    List<String> titles = values.getOrDefault("channeltitle=", List.of());
    if (titles.isEmpty()) {
      return Optional.empty();
    }
    var units = new Row(0, values.getOrDefault("unitname=", List.of()));
    var ranges = new Row(0, values.getOrDefault("range=", List.of()));
    List<Heading> channels = new ArrayList<>();
    for (int i = 0; i < titles.size(); i++) {
      String unit =
          units.cell(i).matches("\\*?")
              ? ranges.cell(i).replaceFirst("^[-\\d., ]*", "")
              : units.cell(i);
      channels.add(Heading.of(titles.get(i)).withUnit(unit));
    }
    Matcher interval =
        QUANTITY.matcher(String.join(" ", values.getOrDefault("interval=", List.of())));
    double rateHz = interval.matches() ? hertz(interval.group(1), interval.group(2)) : Double.NaN;
    return Optional.of(new LabHeader(last, new Heading("time", "s"), channels, rateHz, Double.NaN));
  }

  /** The interval, the number of channels, a name and a unit for each, headings, then counts. */
  private static Optional<LabHeader> acqKnowledge(List<Row> rows) {
    for (int at = 0; at + 1 < rows.size(); at++) {
      Matcher interval = ACQ_INTERVAL.matcher(text(rows.get(at)));
      Matcher count = ACQ_CHANNELS.matcher(text(rows.get(at + 1)));
      if (interval.matches() && count.matches()) {
        List<Heading> channels = new ArrayList<>();
        int next = at + 2;
        for (int left = Integer.parseInt(count.group(1));
            left > 0 && next + 3 < rows.size();
            left--) {
          Row name = rows.get(next++);
          // A channel with no unit has an empty line, which is not among the rows.
          boolean hasUnit = rows.get(next).line() == name.line() + 1;
          channels.add(Heading.of(text(name)).withUnit(hasUnit ? text(rows.get(next++)) : ""));
        }
        if (next + 1 < rows.size() && !Cells.isValue(rows.get(next).cell(0))) {
          channels = byHeadings(channels, rows.get(next++));
          next += isCounts(rows.get(next)) ? 1 : 0;
        }
        double rateHz = hertz(interval.group(1), interval.group(2));
        return Optional.of(
            new LabHeader(rows.get(next - 1).line(), Heading.NONE, channels, rateHz, Double.NaN));
      }
    }
    return Optional.empty();
  }

  /** The header lists the channels by rising number, and someone may have moved the columns. */
  private static List<Heading> byHeadings(List<Heading> channels, Row headings) {
    List<String> cells = headings.cells().subList(0, headings.width());
    List<String> numbered =
        cells.stream()
            .filter(cell -> cell.matches("(?i)CH\\d+"))
            .sorted(
                Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
            .toList();
    return numbered.size() != channels.size()
        ? channels
        : cells.stream()
            .map(
                cell ->
                    numbered.contains(cell)
                        ? channels.get(numbered.indexOf(cell))
                        : new Heading("time", cell))
            .toList();
  }

  private static boolean isCounts(Row row) {
    return row.cells().stream()
        .allMatch(cell -> cell.matches("|[1-9]\\d{2,11}|[1-9]\\d{0,2}([., ']\\d{3}){1,3}"));
  }

  /** A line of JSON that describes each device's columns. */
  private static Optional<LabHeader> openSignals(List<Row> rows) {
    for (Row row : rows) {
      String json = text(row).replace("\"", "");
      if (row.isComment() && json.contains("sampling rate:") && json.contains("column:")) {
        List<Heading> columns = new ArrayList<>();
        double gain = Double.NaN;
        for (String device : json.split("}\\s*,\\s*[\\w:.-]{8,60}:\\s*\\{", 20)) {
          List<String> labels = list(device, "label");
          List<String> sensors = list(device, "sensor");
          List<String> names = list(device, "column");
          List<String> bits = list(device, "resolution");
          boolean converted = value(device, "convertedValues").equals("1");
          for (String name : names) {
            int channel = labels.indexOf(name);
            String sensor =
                channel >= 0 && channel < sensors.size() ? sensors.get(channel) : name + " status";
            boolean isEcg = sensor.startsWith("ECG");
            columns.add(
                new Heading(
                    isEcg ? "ECG" : sensor.replaceFirst("BIT.*", ""),
                    isEcg && converted ? "mV" : ""));
            int place = bits.size() == names.size() ? names.indexOf(name) : channel;
            if (isEcg && !converted && place < bits.size()) {
              // The makers' transfer functions: the converter's range in mV, over the sensor's
              // gain.
              double rangeMillivolts = device.contains("bitalino") ? 3300 / 1100.0 : 3000 / 1019.0;
              gain = Math.pow(2, Texts.number(bits.get(place))) / rangeMillivolts;
            }
          }
        }
        return Optional.of(
            new LabHeader(
                row.line(),
                Heading.NONE,
                columns,
                Texts.number(value(json, "sampling rate")),
                gain));
      }
    }
    return Optional.empty();
  }

  private static List<String> list(String json, String key) {
    Matcher list = Pattern.compile("[{ ,]" + key + ": ?\\[([^\\[\\]]*+)]").matcher(json);
    return list.find()
        ? Stream.of(list.group(1).split(",", Rows.MAX_COLUMNS)).map(String::strip).toList()
        : List.of();
  }

  private static String value(String json, String key) {
    Matcher value = Pattern.compile(key + ": ?([\\d.]++)").matcher(json);
    return value.find() ? value.group(1) : "";
  }

  private static double hertz(String interval, String unit) {
    return 1 / (Texts.number(interval) * new Heading("", unit).secondsPerTick());
  }

  /** The whole line, also if a comma in it was taken for a separator. */
  private static String text(Row row) {
    return String.join(",", row.cells().subList(0, row.width()));
  }
}
