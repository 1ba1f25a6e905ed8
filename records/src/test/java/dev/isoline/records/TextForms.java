package dev.isoline.records;

import static dev.isoline.records.Fixtures.fixed;
import static dev.isoline.records.Fixtures.lines;
import static dev.isoline.records.Fixtures.write;

import dev.isoline.records.files.Signal;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The forms of CSV and TSV. */
final class TextForms {

  static final String APPLE =
      """
      Name,Erika Muster
      Date of Birth,"May 2, 1951"
      Recorded Date,2024-03-01 09:14:40 -0400
      Classification,Sinus Rhythm
      Symptoms,
      Software Version,1.90
      Device,"Watch5,4"
      Sample Rate,512.844 hertz


      Lead,Lead I
      Unit,µV

      """;

  private static final ReadOptions RATE = ReadOptions.DEFAULT.withRateHz(360);
  private static final LocalDateTime NEAR_MIDNIGHT = LocalDateTime.of(2023, 12, 31, 23, 59, 55);
  private static final Map<String, DateTimeFormatter> CLOCKS = new HashMap<>();

  private TextForms() {}

  /** One row's values. */
  record At(int index, Signal signal) {
    double seconds() {
      return index / signal.rateHz();
    }

    String s(int decimals) {
      return fixed(seconds(), decimals);
    }

    String clock(String pattern) {
      return CLOCKS
          .computeIfAbsent(pattern, key -> DateTimeFormatter.ofPattern(key, Locale.US))
          .format(NEAR_MIDNIGHT.plusNanos(Math.round(seconds() * 1e9)));
    }

    double microvolts(int lead) {
      return signal.microvolts()[lead][index];
    }

    String scaled(double microvolts, int decimals, String separator) {
      String first = fixed(microvolts(0) / microvolts, decimals);
      return signal.leads().size() == 1
          ? first
          : first + separator + fixed(microvolts(1) / microvolts, decimals);
    }

    String mv(String separator) {
      return scaled(1000, 3, separator);
    }

    String uv(String separator) {
      return scaled(1, 0, separator);
    }
  }

  static Stream<Form> all() {
    return Stream.of(dialects(), encodings(), times(), units(), programs(), wearables())
        .flatMap(Function.identity());
  }

  private static Stream<Form> dialects() {
    return Stream.of(
        csv("plain time,ecg", "time,ecg\n", r -> r.s(6) + "," + r.mv("")).oneLead(),
        csv("tabs", "TIME\tMLII\tV5\n", r -> r.s(6) + "\t" + r.mv("\t")),
        csv(
            "semicolons, decimal commas",
            "Zeit [s];MLII [mV];V5 [mV]\r\n",
            r -> commas(r.s(4) + ";" + r.mv(";")) + "\r"),
        csv("tabs, decimal commas", "t\tII\tV5\n", r -> commas(r.s(4) + "\t" + r.mv("\t"))),
        csv(
            "quoted decimal commas",
            "t,II,V5\n",
            r -> "\"" + commas(r.s(4) + "|" + r.mv("|")).replace("|", "\",\"") + "\""),
        csv("spaces after commas", "time, \"II\", \"V\"\n", r -> r.s(4) + ", " + r.mv(" , ")),
        csv("trailing separators", "time;II;V5;\n", r -> r.s(4) + ";" + r.mv(";") + ";"),
        csv(
            "title and units row",
            "sep=,\nErika Muster,born 1951-05-02\n,,\n\nTime,MLII,V5\ns,mV,mV\n",
            r -> r.s(4) + "," + r.mv(",")),
        csv("a dash for no unit", "Time,ECG (mV)\n,-\n", r -> r.s(4) + "," + r.mv("")).oneLead(),
        csv("both headed ECG", "ecg_timestamp,ECG time series\n", r -> r.s(4) + "," + r.mv(""))
            .oneLead(),
        csv(
            "empty rows",
            "time,II,V5\n\n",
            r -> r.s(4) + "," + r.mv(",") + (r.index % 700 == 3 ? "\n,,\n" : "")),
        csv("double spacing, no time", "ecg\n", r -> r.mv("") + "\r\r").oneLead().with(RATE),
        csv(
            "a text column",
            "patient,time,II,V5,note\n",
            r -> "p1," + r.s(4) + "," + r.mv(",") + (r.index == 9 ? ",\"a,\nb\"" : ",")),
        csv(
            "a footer",
            "time,II,V5\n",
            r ->
                r.s(4)
                    + ","
                    + r.mv(",")
                    + (r.index + 1 == r.signal.length() ? "\n\nEnd of export,2 leads" : "")),
        csv(
                "thousands",
                "time (ms)\tecg (uV)\n",
                r -> String.format(Locale.US, "%,.0f\t%,.0f", r.seconds() * 1000, r.microvolts(0)))
            .oneLead(),
        csv("no headings", "", r -> r.s(5) + "," + r.mv(",")));
  }

  private static Stream<Form> encodings() {
    return Stream.of(
            "\uFEFFUTF-8", "UTF-16", "\uFEFFUTF-16LE", "UTF-16LE", "UTF-16BE", "windows-1252")
        .map(
            marked -> {
              String charset = marked.replace("\uFEFF", "");
              String head = (marked.equals(charset) ? "" : "\uFEFF") + "time (s);II (µV);V5 (µV)\n";
              return Form.of(
                  "CSV in " + marked.replace("\uFEFF", "marked "),
                  (signal, dir) -> {
                    String text = text(signal, head, r -> r.s(4) + ";" + r.uv(";"));
                    return write(
                        dir.resolve("My ECG.CSV"), text.getBytes(Charset.forName(charset)));
                  });
            });
  }

  private static Stream<Form> times() {
    return Stream.of(
        timed("seconds to 3 places", "time_s", r -> r.s(3)),
        timed("seconds to 2 places", "time", r -> r.s(2)),
        timed("seconds since 1970", "timestamp", r -> fixed(1.7e9 + r.seconds(), 6)),
        timed("whole milliseconds", "time_ms", r -> fixed(r.seconds() * 1e3, 0)),
        timed("milliseconds with no unit", "Time", r -> fixed(r.seconds() * 1e3, 0)),
        timed("milliseconds at 250 Hz", "time", r -> fixed(r.seconds() * 1e3, 0)).at(250),
        timed("milliseconds at 750 Hz", "ms", r -> fixed(r.seconds() * 1e3, 0)).at(750),
        timed("milliseconds since 1970", "time", r -> fixed(1.7e12 + r.seconds() * 1e3, 0))
            .at(1000),
        timed("microseconds", "t [µs]", r -> fixed(r.seconds() * 1e6, 0)),
        timed(
            "nanoseconds",
            "timestamp",
            r -> "" + (1_700_000_000_000_000_000L + Math.round(r.seconds() * 1e9))),
        timed("jitter", "time", r -> fixed(r.seconds() + 0.004 * Math.sin(r.index * 1.7), 6)),
        timed("a stamp for each packet", "time", r -> fixed((r.index - r.index % 72) / 360.0, 3)),
        timed("a stamp on some rows", "time", r -> r.index % 36 == 0 ? r.s(3) : ""),
        timed("clock time over midnight", "Time", r -> r.clock("HH:mm:ss.SSS")),
        timed("the month by name", "Time", r -> r.clock("d MMM yyyy HH:mm:ss.SSS")),
        timed("a twelve-hour clock", "Time", r -> r.clock("M/d/yyyy h:mm:ss.SSS a")),
        timed("ISO time", "datetime", r -> r.clock("yyyy-MM-dd'T'HH:mm:ss.SSSSSS'+01:00'")),
        timed("a spreadsheet's mm:ss.0", "Time", r -> r.clock("mm:ss.S")),
        timed("whole seconds of the clock", "Time", r -> r.clock("dd.MM.yyyy HH:mm:ss")),
        timed("a heading in another language", "Idő", r -> r.s(4)),
        timed("sample numbers", "Sample", r -> "" + (r.index + 1)).with(RATE),
        csv("no time", "II,V5\n", r -> r.mv(",")).with(RATE),
        csv("bare values", "", r -> r.mv("")).oneLead().with(RATE),
        csv("bare whole numbers", "", r -> r.uv(",")).with(RATE),
        csv("bare decimal commas", "", r -> commas(r.mv(""))).oneLead().with(RATE),
        csv(
            "the rate in a comment",
            "# Low-pass: 150 Hz\n# Sampling rate (Hz): 360\nII,V5\n",
            r -> r.mv(",")));
  }

  private static Stream<Form> units() {
    return Stream.of(
        csv("volts by heading", "time,II (V),V5 (V)\n", r -> r.s(4) + "," + r.scaled(1e6, 6, ",")),
        csv("volts by size", "time,II,V5\n", r -> r.s(4) + "," + r.scaled(1e6, 6, ",")),
        csv("microvolts by size", "time,II,V5\n", r -> r.s(4) + "," + r.uv(",")),
        csv(
            "a unit for each lead",
            "time,ii_uv,V5 in mV\n",
            r -> r.s(4) + "," + fixed(r.microvolts(0), 0) + "," + fixed(r.microvolts(1) / 1000, 3)),
        csv("nanovolts by flag", "time,II,V5\n", r -> r.s(4) + "," + r.scaled(1e-3, 0, ","))
            .with(ReadOptions.DEFAULT.withUnit(VoltageUnit.NANOVOLT)),
        csv("counts by flag", "'sample #','MLII','V5'\n", r -> r.index + "," + r.scaled(5, 0, ","))
            .with(RATE.withCountsPerMillivolt(200)));
  }

  private static Stream<Form> programs() {
    return Stream.of(
        csv("pandas' index", ",time,MLII,V5\n", r -> r.index + "," + r.seconds() + "," + r.mv(",")),
        csv(
                "pandas' index twice",
                ",Unnamed: 0,II,V5\n",
                r -> r.index + "," + r.index + "," + r.mv(","))
            .with(RATE),
        csv("pandas' numbered columns", ",0,1\n", r -> r.index + "," + r.mv(",")).with(RATE),
        csv(
            "pandas' time deltas",
            ",MLII,V5\n",
            r -> "0 days 00:00:" + fixed(100 + r.seconds(), 9).substring(1) + "," + r.mv(",")),
        csv(
            "R's row names",
            "\"time\" \"II\" \"V5\"\n",
            r -> "\"" + (r.index + 1) + "\" " + r.s(4) + " " + r.mv(" ")),
        csv(
                "NumPy's savetxt",
                "# time ecg\n",
                r -> String.format(Locale.ROOT, "%.18e %.18e", r.seconds(), r.microvolts(0) / 1000))
            .oneLead(),
        csv(
            "PhysioNet's export",
            "'Elapsed time','MLII','V5'\n'hh:mm:ss.mmm','mV','mV'\n",
            r -> "'0:" + fixed(100 + r.seconds(), 3).substring(1) + "'," + r.mv(",")),
        csv(
            "PhysioNet's time and date",
            "'Time and date','II','V'\n'hh:mm:ss.mmm dd/mm/yyyy','mV','mV'\n",
            r -> r.clock("'''['HH:mm:ss.SSS dd/MM/yyyy']'''") + "," + r.mv(",")),
        csv(
            "PhysioNet's sample interval",
            "'sample interval','MLII','V5'\n'0.00277778 sec','mV','mV'\n",
            r -> r.index + "," + r.mv(",")),
        csv(
            "rdsamp's columns",
            "   Elapsed time\t   MLII\t     V5\n      (seconds)\t   (mV)\t   (mV)\n",
            r -> "     " + r.s(3) + "\t " + r.mv("\t ")),
        csv(
            "other signals beside",
            "time,HR,ABP (mmHg),II,V5,ECG_Quality\n",
            r -> r.s(4) + ",72,80.5," + r.mv(",") + ",0.9"));
  }

  private static Stream<Form> wearables() {
    String german =
        APPLE
            .replace("Sample Rate,512.844 hertz", "Messrate,\"512,844\u00a0Hertz\"")
            .replace("Lead,Lead", "Ableitung,Ableitung")
            .replace("Unit", "Einheit");
    String french =
        APPLE
            .replace("Sample Rate,512.844", "Fréquence d’échantillonnage,512,844")
            .replace("Lead,Lead", "Dérivation,Dérivation")
            .replace("Unit", "Unité");
    String japanese =
        APPLE
            .replace("Sample Rate,512.844 hertz", "サンプルレート,512.844ヘルツ")
            .replace("Lead,Lead ", "リード,リード")
            .replace("Unit,µ", "単位,μ");
    String finnish =
        german
            .replace("Messrate", "Näytetaajuus")
            .replace("Hertz", "hertsiä")
            .replace("Einheit", "Yksikkö");
    Function<At, String> point = r -> r.scaled(1, 3, "");
    Stream<Form> watches =
        Stream.of(
            csv("Apple Watch", APPLE, point),
            csv(
                "Apple Watch with remarks",
                APPLE.replace("µV", "µV,seen"),
                point.andThen(v -> v + ",,seen")),
            csv("Apple Watch in German", german, point.andThen(TextForms::commas)),
            csv("Apple Watch in French", french, point.andThen(v -> '"' + commas(v) + '"')),
            csv("Apple Watch in Japanese", japanese, point),
            csv("Apple Watch in Finnish", finnish, point.andThen(v -> commas(v).replace('-', '−'))),
            csv(
                "Apple Watch from a spreadsheet",
                APPLE.replace("\n\n", "\n,\n"),
                point.andThen(v -> v + ",")),
            csv(
                "Apple Watch with semicolons",
                german.replaceAll("(?m)^([^,\n]+),", "$1;"),
                point.andThen(TextForms::commas)));
    Form polar =
        csv(
            "Polar Sensor Logger",
            "Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]\n",
            r ->
                String.join(
                    ";",
                    new At(r.index - r.index % 73, r.signal).clock("yyyy-MM-dd'T'HH:mm:ss.SSS"),
                    "" + (599_616_000_123_456_789L + Math.round(r.seconds() * 1e9)),
                    fixed(r.seconds() * 1e3, 6),
                    r.uv("")));
    return Stream.concat(watches.map(form -> form.at(512.844)), Stream.of(polar.at(130)))
        .map(Form::oneLead);
  }

  private static Form timed(String name, String heading, Function<At, String> stamp) {
    return csv(name, heading + ",MLII (mV),V5 (mV)\n", r -> stamp.apply(r) + "," + r.mv(","));
  }

  private static Form csv(String name, String head, Function<At, String> row) {
    return Form.of(
        "CSV: " + name, (signal, dir) -> write(dir.resolve("r.csv"), text(signal, head, row)));
  }

  static String text(Signal signal, String head, Function<At, String> row) {
    return head + lines(signal.length(), i -> row.apply(new At(i, signal)));
  }

  private static String commas(String numbers) {
    return numbers.replace('.', ',');
  }
}
