package dev.isoline.runtime.settings;

/** A setting is unknown, missing or has a value that cannot be used. The command exits with 2. */
public final class SettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public SettingException(String message) {
    super(message);
  }
}
