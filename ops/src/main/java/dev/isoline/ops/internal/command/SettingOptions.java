package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.Services;
import dev.isoline.ops.internal.SettingSources;
import dev.isoline.runtime.settings.Settings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags through which any setting is given. */
public final class SettingOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A file of key = value settings. Default: $ISOLINE_CONFIG.")
  private @Nullable Path file;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One setting. It wins over ISOLINE_KEY in the environment and over the file.")
  private Map<String, String> flags = new LinkedHashMap<>();

  /** The settings from the file, the environment and the flags. */
  public Settings settings() {
    return new SettingSources(Services.allSettings()).read(file, System.getenv(), flags);
  }
}
