package dev.isoline.schemas.internal;

import java.util.List;

/** The 0.1.0 name of {@link dev.isoline.runtime.settings.Setting}. */
public record Setting(String key, String defaultValue, String meaning) {

  public static List<Setting> of(List<dev.isoline.runtime.settings.Setting> current) {
    return current.stream().map(s -> new Setting(s.key(), s.defaultValue(), s.meaning())).toList();
  }
}
