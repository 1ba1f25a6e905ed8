package dev.isoline.runtime.settings;

/**
 * The one declaration of a setting: the check for unknown keys, the environment variable's name and
 * the reference table all come from it.
 *
 * @param key lower case with dots. A {@code *} stands for any text and declares a family, such as
 *     {@code kafka.*}, which is read with {@link Settings#withPrefix}
 * @param defaultValue empty when there is none
 * @param meaning one sentence for the reference table
 */
public record Setting(String key, String defaultValue, String meaning) {

  /** Whether {@code candidate} is this setting's key or a member of its family. */
  public boolean covers(String candidate) {
    int star = key.indexOf('*');
    if (star < 0) {
      return key.equals(candidate);
    }
    return candidate.length() >= key.length()
        && candidate.startsWith(key.substring(0, star))
        && candidate.endsWith(key.substring(star + 1));
  }
}
