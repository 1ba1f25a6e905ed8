package dev.isoline.records.internal.cart;

import dev.isoline.ecg.stage.Statistics;
import dev.isoline.records.BadInputException;
import dev.isoline.records.CartReading;
import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** HL7 annotated ECG (aECG). The first rhythm series is read; derived beats are left out. */
final class AnnotatedEcg {
  private static final String LEAD = "MDC_ECG_LEAD_";
  private static final Pattern STAMP =
      Pattern.compile("(\\d{8})(\\d\\d)(\\d\\d)(\\d\\d(\\.\\d{1,9})?)([-+]\\d{4})?");

  private AnnotatedEcg() {}

  static Source read(Path file, Notes notes) {
    List<XmlElement> rhythms =
        XmlElement.read(file).all("series").stream()
            .filter(series -> !code(series).equals("REPRESENTATIVE_BEAT"))
            .toList();
    if (rhythms.size() > 1) {
      notes.add("warning: it holds " + rhythms.size() + " series, and only the first is read");
    }
    List<XmlElement> sets =
        rhythms.stream()
            .limit(1)
            .flatMap(series -> series.children("component").stream())
            .flatMap(component -> component.children("sequenceSet").stream())
            .toList();
    if (sets.isEmpty()) {
      throw new BadInputException(file, "is HL7 aECG with no rhythm waveform");
    }
    double rateHz = rateHz(sets.get(0));
    var ecg = new CartEcg(file, rateHz, reading(rhythms.get(0)));
    double first = sets.stream().mapToDouble(AnnotatedEcg::startSeconds).min().orElseThrow();
    for (XmlElement set : sets) {
      if (rateHz(set) != rateHz || (sets.size() > 1 && Double.isNaN(first))) {
        throw new BadInputException(
            file, "has groups of leads with different rates, or with no start time");
      }
      long firstSample = Math.round((startSeconds(set) - first) * rateHz);
      for (XmlElement sequence : set.all("sequence")) {
        if (code(sequence).startsWith(LEAD)) {
          XmlElement scale = sequence.first("scale");
          double unit =
              VoltageUnit.parse(scale.attribute("unit"))
                  .map(VoltageUnit::microvolts)
                  .orElse(Double.NaN);
          ecg.add(
              code(sequence).substring(LEAD.length()),
              value(scale) * unit,
              firstSample,
              sequence.first("digits").integers());
        }
      }
    }
    return ecg.finish();
  }

  private static double rateHz(XmlElement set) {
    return 1000 / millis(set.first("increment"));
  }

  /** The start is a time stamp or a time from the series' start. Only differences are used. */
  private static double startSeconds(XmlElement set) {
    XmlElement head = set.first("head");
    Matcher stamp = STAMP.matcher(head.attribute("value"));
    if (!stamp.matches()) {
      return millis(head) / 1000;
    }
    try {
      return LocalDate.parse(stamp.group(1), DateTimeFormatter.BASIC_ISO_DATE).toEpochDay()
              * 86_400.0
          + Integer.parseInt(stamp.group(2)) * 3600
          + Integer.parseInt(stamp.group(3)) * 60
          + Double.parseDouble(stamp.group(4));
    } catch (DateTimeParseException e) {
      return Double.NaN;
    }
  }

  /** The derived beat's values stand for the whole ECG. Without one, the median is taken. */
  private static CartReading reading(XmlElement series) {
    Map<String, List<Double>> values = new HashMap<>();
    gather(series.child("derivation"), values);
    Map<String, List<Double>> ofRhythm = new HashMap<>();
    series.children("subjectOf").forEach(subject -> gather(subject, ofRhythm));
    ofRhythm.forEach(values::putIfAbsent);
    ToDoubleFunction<String> median =
        code ->
            Statistics.median(
                values.getOrDefault("MDC_ECG_" + code, List.of()).stream()
                    .mapToDouble(v -> v)
                    .toArray());
    return new CartReading(
        median.applyAsDouble("HEART_RATE"),
        median.applyAsDouble("TIME_PD_PR"),
        median.applyAsDouble("TIME_PD_QRS"),
        median.applyAsDouble("TIME_PD_QT"),
        median.applyAsDouble("TIME_PD_QTC"));
  }

  private static void gather(XmlElement parent, Map<String, List<Double>> values) {
    for (XmlElement annotation : parent.all("annotation")) {
      String code = code(annotation).toUpperCase(Locale.ROOT);
      XmlElement value = annotation.child("value");
      double number = code.contains("_TIME_") ? millis(value) : value(value);
      if (!Double.isNaN(number)) {
        values.computeIfAbsent(code, key -> new ArrayList<>()).add(number);
      }
      gather(annotation, values);
    }
  }

  private static double millis(XmlElement quantity) {
    return value(quantity)
        * switch (quantity.attribute("unit")) {
          case "s" -> 1000;
          case "ms" -> 1;
          case "us" -> 0.001;
          default -> Double.NaN;
        };
  }

  private static double value(XmlElement quantity) {
    return Texts.number(quantity.attribute("value"));
  }

  private static String code(XmlElement element) {
    return element.child("code").attribute("code");
  }
}
