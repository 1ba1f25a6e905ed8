package dev.isoline.runtime.settings;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values given for settings. Immutable; a value that cannot be read names its key. */
public final class Settings {
  private static final Pattern DURATION = Pattern.compile("(\\d{1,9})\\s*(ms|s|min|m|h|d)");

  private final Map<String, String> given;

  private Settings(Map<String, String> given) {
    this.given = Map.copyOf(given);
  }

  public static Settings of(Map<String, String> given) {
    return new Settings(given);
  }

  /** These settings with one value set or replaced. */
  public Settings with(Setting setting, String value) {
    return with(Map.of(setting.key(), value));
  }

  /** These settings with several values set or replaced. */
  public Settings with(Map<String, String> values) {
    Map<String, String> merged = new HashMap<>(given);
    merged.putAll(values);
    return new Settings(merged);
  }

  /** These settings with {@code values} for the keys that were not given. */
  public Settings withDefaults(Map<String, String> values) {
    return of(values).with(given);
  }

  /** Whether a value was given, as opposed to the default applying. */
  public boolean isGiven(Setting setting) {
    return given.containsKey(setting.key());
  }

  /** Every value that was given. It may hold secrets. */
  public Map<String, String> asMap() {
    return given;
  }

  public String text(Setting setting) {
    return given.getOrDefault(setting.key(), setting.defaultValue()).strip();
  }

  /** The text, unless it is empty. */
  public Optional<String> optional(Setting setting) {
    return Optional.of(text(setting)).filter(text -> !text.isEmpty());
  }

  /** The items between commas. */
  public List<String> list(Setting setting) {
    return Arrays.stream(text(setting).split(","))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  public int integer(Setting setting) {
    try {
      return Integer.parseInt(text(setting));
    } catch (NumberFormatException e) {
      throw refusal(setting, "a whole number");
    }
  }

  public int integer(Setting setting, int lowest, int highest) {
    int value = integer(setting);
    if (value < lowest || value > highest) {
      throw refusal(setting, "within " + lowest + " to " + highest);
    }
    return value;
  }

  public boolean flag(Setting setting) {
    return switch (text(setting).toLowerCase(Locale.ROOT)) {
      case "true" -> true;
      case "false" -> false;
      default -> throw refusal(setting, "true or false");
    };
  }

  /** A whole number and a unit: {@code 500ms}, {@code 15s}, {@code 5m}, {@code 2h}, {@code 7d}. */
  public Duration duration(Setting setting) {
    Matcher parts = DURATION.matcher(text(setting));
    if (!parts.matches()) {
      throw refusal(setting, "a duration such as 500ms, 15s, 5m, 2h or 7d");
    }
    long amount = Long.parseLong(parts.group(1));
    return switch (parts.group(2)) {
      case "ms" -> Duration.ofMillis(amount);
      case "s" -> Duration.ofSeconds(amount);
      case "h" -> Duration.ofHours(amount);
      case "d" -> Duration.ofDays(amount);
      default -> Duration.ofMinutes(amount);
    };
  }

  /** The values whose keys start with {@code prefix}, by the rest of the key, in key order. */
  public Map<String, String> withPrefix(String prefix) {
    Map<String, String> family = new TreeMap<>();
    given.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            family.put(key.substring(prefix.length()), value.strip());
          }
        });
    return family;
  }

  /** The error for a value that is not what was {@code expected}. It quotes the value. */
  public SettingException refusal(Setting setting, String expected) {
    return new SettingException(
        "setting " + setting.key() + ": '" + text(setting) + "' is not " + expected);
  }
}
