package dev.isoline.ops.internal.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A benchmark's results by name, in the order given. A name ends in its unit. */
public final class BenchResults {

  private final Map<String, Object> values = new LinkedHashMap<>();

  BenchResults put(String name, Object value) {
    values.put(name, value);
    return this;
  }

  BenchResults put(String name, double value, int decimals) {
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP);
    // A BigDecimal of 300 would reach the JSON as 3E+2.
    return decimals == 0 ? put(name, rounded.longValue()) : put(name, rounded.doubleValue());
  }

  public String json() {
    return new ObjectMapper().valueToTree(values).toString();
  }

  public String table() {
    return values.entrySet().stream()
        .map(figure -> "%-38s %s".formatted(figure.getKey(), figure.getValue()))
        .collect(Collectors.joining(System.lineSeparator()));
  }
}
