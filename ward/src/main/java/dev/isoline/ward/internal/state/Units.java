package dev.isoline.ward.internal.state;

import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which unit each bed belongs to. It is a setting, so that no user can widen their own rights. */
public final class Units {

  public static final Setting BEDS =
      new Setting(
          "ward.unit.*",
          "",
          "The beds of the unit of that name: ids, in which `*` stands for any text.");

  private static final String PREFIX = "ward.unit.";

  private final Map<String, Pattern> patterns = new TreeMap<>();

  public Units(Settings settings) {
    for (String unit : settings.withPrefix(PREFIX).keySet()) {
      var setting = new Setting(PREFIX + unit, "", BEDS.meaning());
      if (!unit.matches("[A-Za-z0-9_-]{1,40}") || settings.list(setting).isEmpty()) {
        throw settings.refusal(setting, "a list of beds, for a name of letters, digits and dashes");
      }
      String beds =
          settings.list(setting).stream()
              .map(bed -> Stream.of(bed.split("\\*", -1)).map(Pattern::quote))
              .map(parts -> parts.collect(Collectors.joining(".*")))
              .collect(Collectors.joining("|"));
      patterns.put(unit, Pattern.compile(beds));
    }
  }

  public List<String> names() {
    return List.copyOf(patterns.keySet());
  }

  /** The first unit by name that lists the bed; empty for a bed in none. */
  public String of(String bed) {
    for (Map.Entry<String, Pattern> unit : patterns.entrySet()) {
      if (unit.getValue().matcher(bed).matches()) {
        return unit.getKey();
      }
    }
    return "";
  }
}
