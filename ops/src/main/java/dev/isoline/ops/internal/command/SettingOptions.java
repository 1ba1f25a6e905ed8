package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.HealthServer;
import dev.isoline.ops.internal.Services;
import dev.isoline.ops.internal.SettingSources;
import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
    return new SettingSources(allSettings()).read(file, System.getenv(), flags);
  }

  /** Every setting there is, so that one file can serve all commands and services. */
  public static List<Setting> allSettings() {
    return Stream.concat(
            Stream.of(Cluster.SETTINGS, HealthServer.SETTINGS, EmbeddedStack.SETTINGS),
            Services.known().stream().map(Services.Kind::settings))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }
}
