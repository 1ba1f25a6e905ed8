package dev.isoline.hospital.wcm;

import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.hl7.Hl7Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One ECG lead: its {@code NA} segment, and the attribute segments that say how to read it. */
final class LeadObservation {

  private static final String DECIMAL = "\\d{1,12}(?:\\.\\d{1,12})?";

  /** A voltage with an optional factor, power of ten and divisor, such as 10.uV or mV/200. */
  private static final Pattern SCALED_UNIT =
      Pattern.compile(
          "(?:(%s)[.* ]?)?(?:10[*^]([+-]?\\d)\\.)?(\\p{L}V|V)(?:/\\(?(%s)\\)?)?"
              .formatted(DECIMAL, DECIMAL));

  private static final int MAX_NUMBER_LENGTH = 40;
  private static final double MAX_MICROVOLTS = 1e6;

  /** The scale of samples that are not whole counts. */
  private static final double FINE_MICROVOLTS = 0.01;

  final String lead;
  final long startMicros;
  final long statedMicros;
  final Hl7Message samples;
  final List<Hl7Message> attributes;

  /**
   * @param statedMicros the length by OBR-7 and OBR-8, or 0
   * @param shared the attributes that the OBR gives for all its waves
   */
  LeadObservation(
      String lead,
      long startMicros,
      long statedMicros,
      Hl7Message samples,
      List<Hl7Message> shared) {
    this.lead = lead;
    this.startMicros = startMicros;
    this.statedMicros = statedMicros;
    this.samples = samples;
    attributes = new ArrayList<>(shared);
  }

  double rateHz() {
    Hl7Message stated =
        attribute("MDC_ATTR_SAMP_RATE", "MDC_ATTR_SAMPLE_RATE", "MDC_ATTR_TIME_PD_SAMP")
            .orElseThrow(() -> fault("has no sample rate: MDC_ATTR_SAMP_RATE is missing"));
    double value = number(stated.get("OBX", 5), "the sample rate");
    if (!name(stated).equals("MDC_ATTR_TIME_PD_SAMP")) {
      return value;
    }
    double perSecond =
        switch (stated.get("OBX", 6)) {
          case "ms", "264338", "" -> 1e3;
          case "us", "264339" -> 1e6;
          case "s", "264320" -> 1;
          default -> throw fault("has a sample period that is not in s, ms or us");
        };
    // A period of 3.333333 ms means 300 Hz.
    return Math.rint(perSecond / value * 1000) / 1000;
  }

  /** The lead alone. Its samples are raw counts if they can be, which halves their size. */
  Chunk read(Function<String, Optional<Double>> microvoltsIn) {
    double scale = microvoltsPerValue(microvoltsIn);
    double rateHz = rateHz();
    double[] values = values();
    if (values.length == 1 && Double.isNaN(values[0])) {
      values =
          new double
              [(int)
                  Math.max(
                      1, Math.min(statedMicros / 1e6, 10) * Math.min(rateHz, Chunk.MAX_RATE_HZ))];
      Arrays.fill(values, Double.NaN);
    }
    boolean whole = Math.abs(scale) <= 1000 && Math.abs(scale) >= FINE_MICROVOLTS;
    for (double value : values) {
      if (Math.abs(value * scale) > MAX_MICROVOLTS) {
        throw fault("goes beyond 1 V, which is no ECG: check the unit and the resolution");
      }
      whole &= Double.isNaN(value) || value == Math.rint(value);
    }
    double factor = whole ? 1 : scale / FINE_MICROVOLTS;
    int[] counts =
        Arrays.stream(values)
            .mapToInt(
                value -> Double.isNaN(value) ? Chunk.MISSING : (int) Math.rint(value * factor))
            .toArray();
    double[] scales = {whole ? scale : FINE_MICROVOLTS};
    return new Chunk(startMicros, rateHz, List.of(lead), scales, new int[][] {counts});
  }

  /** NaN where a sample is absent, marked as invalid, or outside the stated range. */
  private double[] values() {
    Set<Double> invalid = new HashSet<>();
    for (Hl7Message attribute : attributes) {
      if (name(attribute).startsWith("MDC_EVT_") && attribute.get("OBX", 2).equals("NM")) {
        invalid.add(bound(attribute, 1));
      }
    }
    Optional<Hl7Message> range = attribute("MDC_ATTR_DATA_RANGE");
    double low = range.map(stated -> bound(stated, 1)).orElse(Double.NaN);
    double high = range.map(stated -> bound(stated, 2)).orElse(Double.NaN);
    List<String> texts = samples.components("OBX", 5);
    double[] values = new double[texts.size()];
    for (int i = 0; i < values.length; i++) {
      String text = texts.get(i);
      double value = text.isBlank() || text.equals("\"\"") ? Double.NaN : number(text, "a sample");
      values[i] = value < low || value > high || invalid.contains(value) ? Double.NaN : value;
    }
    return values;
  }

  private double microvoltsPerValue(Function<String, Optional<Double>> microvoltsIn) {
    Optional<Hl7Message> resolution = attribute("MDC_ATTR_NU_MSMT_RES", "MDC_ATTR_SA_MSMT_RES");
    double unit =
        resolution
            .flatMap(stated -> unit(stated.get("OBX", 6), microvoltsIn))
            .or(() -> unit(samples.get("OBX", 6), microvoltsIn))
            .orElseThrow(() -> fault("has no voltage unit in OBX-6, nor MDC_ATTR_NU_MSMT_RES"));
    double scale =
        unit * resolution.map(stated -> number(stated.get("OBX", 5), "the resolution")).orElse(1.0);
    if (scale == 0 || !Double.isFinite(scale)) {
      throw fault("has a resolution of 0 or without bound");
    }
    return scale;
  }

  private static Optional<Double> unit(
      String text, Function<String, Optional<Double>> microvoltsIn) {
    Matcher scaled = SCALED_UNIT.matcher(text.strip());
    if (!scaled.matches()) {
      return microvoltsIn.apply(text);
    }
    double factor = part(scaled, 1, 1) * Math.pow(10, part(scaled, 2, 0)) / part(scaled, 4, 1);
    return microvoltsIn.apply(scaled.group(3)).map(microvolts -> microvolts * factor);
  }

  private static double part(Matcher matcher, int group, double otherwise) {
    return matcher.group(group) == null ? otherwise : Double.parseDouble(matcher.group(group));
  }

  /** The last attribute with one of these names, so a wave's own wins over a shared one. */
  private Optional<Hl7Message> attribute(String... names) {
    return attributes.stream()
        .filter(attribute -> List.of(names).contains(name(attribute)))
        .reduce((earlier, later) -> later);
  }

  private static String name(Hl7Message attribute) {
    return attribute.get("OBX", 3, 2).strip();
  }

  private double bound(Hl7Message attribute, int component) {
    String text = attribute.get("OBX", 5, component);
    return text.isBlank() ? Double.NaN : number(text, "a range or an invalid value");
  }

  private double number(String text, String what) {
    boolean plain = text.length() <= MAX_NUMBER_LENGTH;
    for (int i = 0; plain && i < text.length(); i++) {
      plain = "0123456789-+.eE ".indexOf(text.charAt(i)) >= 0;
    }
    try {
      if (plain) {
        return Double.parseDouble(text);
      }
    } catch (NumberFormatException e) {
      // Its message would quote the sender's text.
    }
    throw fault("has " + what + " that is not a number");
  }

  private IllegalArgumentException fault(String what) {
    return new IllegalArgumentException("lead " + lead + " " + what);
  }
}
