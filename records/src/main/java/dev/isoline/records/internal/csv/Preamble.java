package dev.isoline.records.internal.csv;

import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.LeadNames;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the lines above a table say of its rate, unit and lead. Nothing else of them is kept: they
 * are where a patient's name and birth date stand.
 *
 * @param ratesHz each different rate that is stated
 */
record Preamble(List<Double> ratesHz, Optional<VoltageUnit> unit, Optional<String> lead) {

  private static final int MAX_LINE_LENGTH = 300;
  private static final String NUMBER = "(\\d{1,6}(?:[.,]\\d{1,12})?)";
  private static final String HERTZ =
      " ?(k?)(?:hz|h[eé]r[tcz]|гц|герц|赫|ヘルツ|헤르츠|هرتز|הרץ|sps|samples ?(?:/|per))";

  /** Words for "sampling rate" that mean nothing else, so that a bare number may follow them. */
  private static final Pattern RATE_BY_KEY =
      Pattern.compile(
          "(?:\\bfs|\\bsfreq|\\bsrate|sampl[a-z]*[ _-]?(?:rate|freq[a-z]*)|abtast(?:rate|frequenz)"
              + "|messrate)(?:[ _]?[(\\[]?(?:in )?hz[)\\]]?)?[\\s\"':=,;]*+"
              + NUMBER
              + "(?![\\d.])(?:"
              + HERTZ
              + "|(?! ?\\p{L}))");

  private static final Pattern RATE_BY_UNIT = Pattern.compile("(?<![\\d.])" + NUMBER + HERTZ);
  private static final Pattern SAMPLING =
      Pattern.compile(
          "sampl|abtast|chantillon|muestreo|campionam|amostra|bemonster|próbkow|дискретиз|サンプ|采样|取樣|샘플");
  private static final Pattern FILTER =
      Pattern.compile("filt|pass\\b|notch|mains|netz|band|cut.?off|power.?line|\\b[hl]pf?\\b");

  private static final String UNIT_WORD = "(units?|einheit|unit[éàe]|unidade?|eenheid|enhet)";
  private static final Pattern KEY_AND_VALUE =
      Pattern.compile("[#\\s\"]*+([^,;:=\t\"]++)[,;:=\t\"\\s]++([^,;\t\"]++)[,;\t\"\\s]*+");

  static Preamble of(List<String> rawLines) {
    List<String> lines =
        rawLines.stream().filter(line -> line.length() <= MAX_LINE_LENGTH).toList();
    Optional<VoltageUnit> unit = lines.stream().flatMap(line -> unit(line).stream()).findFirst();
    List<String> folded = lines.stream().map(line -> line.toLowerCase(Locale.ROOT)).toList();
    List<Double> rates = folded.stream().flatMap(line -> rates(RATE_BY_KEY, line)).toList();
    if (rates.isEmpty()) {
      // The Apple Watch export is known in any language by its line that gives a unit.
      rates =
          folded.stream()
              .filter(line -> !FILTER.matcher(line).find())
              .filter(line -> SAMPLING.matcher(line).find() || unit.isPresent())
              .flatMap(line -> rates(RATE_BY_UNIT, line))
              .toList();
    }
    Optional<String> lead = lines.stream().flatMap(line -> lead(line).stream()).findFirst();
    return new Preamble(rates.stream().distinct().toList(), unit, lead);
  }

  /** Whether a line of two cells gives a unit, a lead or a rate, and so is no row of headings. */
  static boolean isKeyAndValue(String line) {
    Matcher parts = KEY_AND_VALUE.matcher(line);
    return parts.matches()
        && (rates(RATE_BY_UNIT, line.toLowerCase(Locale.ROOT)).findAny().isPresent()
            || lead(line).isPresent()
            || (unit(line).isPresent() && !Heading.of(parts.group(1)).isKnown()));
  }

  private static Stream<Double> rates(Pattern pattern, String line) {
    return pattern.matcher(line).results().map(Preamble::hertz);
  }

  private static double hertz(MatchResult match) {
    double value = Double.parseDouble(match.group(1).replace(',', '.'));
    return "k".equals(match.group(2)) ? value * 1000 : value;
  }

  private static Optional<VoltageUnit> unit(String line) {
    Matcher parts = KEY_AND_VALUE.matcher(line);
    if (!parts.matches()) {
      return Optional.empty();
    }
    String key = parts.group(1).strip().toLowerCase(Locale.ROOT);
    boolean named = key.matches("(.*[ _])?" + UNIT_WORD);
    return VoltageUnit.parse(parts.group(2)).filter(unit -> named || unit == VoltageUnit.MICROVOLT);
  }

  private static Optional<String> lead(String line) {
    Matcher parts = KEY_AND_VALUE.matcher(line);
    if (!parts.matches()
        || !parts.group(1).strip().toLowerCase(Locale.ROOT).matches(LeadNames.LEAD_WORD)) {
      return Optional.empty();
    }
    String name = parts.group(2).strip().replaceFirst("(?iu)^" + LeadNames.LEAD_WORD + " ?", "");
    return Optional.of(name).filter(LeadNames::isOnlyALead);
  }
}
