package dev.isoline.ops.internal;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Applies {@code ISOLINE_LOG} over the quiet levels of {@code simplelogger.properties}. */
public final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  private Logging() {}

  /** Must run before the first logger is made. At {@code debug} the libraries speak up too. */
  public static void configure(@Nullable String level) {
    if (level == null || level.isBlank()) {
      return;
    }
    String name = level.strip().toLowerCase(Locale.ROOT);
    System.getProperties().putIfAbsent(PREFIX + "log.dev.isoline", name);
    if (name.equals("debug")) {
      System.getProperties().putIfAbsent(PREFIX + "defaultLogLevel", "info");
    }
  }

  /** Whether the user asked for stack traces. */
  public static boolean isDebug() {
    return "debug".equals(System.getProperty(PREFIX + "log.dev.isoline"));
  }
}
