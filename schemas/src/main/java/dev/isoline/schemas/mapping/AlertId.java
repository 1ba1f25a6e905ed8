package dev.isoline.schemas.mapping;

import dev.isoline.ecg.Alert;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What identifies an alert. As text: {@code icu-3:qtc_rise:1790000000000000}. */
public record AlertId(String bed, Alert.Kind kind, long raisedMicros) {

  private static final Pattern FORM = Pattern.compile("(.+):([a-z_]+):(-?\\d+)");

  /** The id in a text, or an {@link IllegalArgumentException}. */
  public static AlertId parse(String text) {
    Matcher parts = FORM.matcher(text);
    try {
      if (parts.matches()) {
        return new AlertId(
            parts.group(1),
            Alert.Kind.valueOf(parts.group(2).toUpperCase(Locale.ROOT)),
            Long.parseLong(parts.group(3)));
      }
    } catch (IllegalArgumentException e) {
      // An unknown kind or an overlong time gets the same message as any other wrong form.
    }
    throw new IllegalArgumentException("an alert id has the form bed:kind:time");
  }

  /** The bed in which the alert with this id was raised. It is the key of all its events. */
  public static String bedIn(String id) {
    Matcher parts = FORM.matcher(id);
    return parts.matches() ? parts.group(1) : id;
  }

  @Override
  public String toString() {
    return bed + ":" + kind.label() + ":" + raisedMicros;
  }
}
