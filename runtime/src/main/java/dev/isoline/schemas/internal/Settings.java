package dev.isoline.schemas.internal;

import java.util.Map;

/** The 0.1.0 name of {@link dev.isoline.runtime.settings.Settings}. */
public record Settings(dev.isoline.runtime.settings.Settings current) {

  public static Settings of(Map<String, String> given) {
    return new Settings(dev.isoline.runtime.settings.Settings.of(given));
  }

  public Settings with(Setting setting, String value) {
    return with(Map.of(setting.key(), value));
  }

  public Settings with(Map<String, String> values) {
    return new Settings(current.with(values));
  }
}
