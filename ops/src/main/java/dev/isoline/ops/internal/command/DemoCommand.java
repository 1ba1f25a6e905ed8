package dev.isoline.ops.internal.command;

import dev.isoline.ops.internal.HealthServer;
import dev.isoline.ops.internal.Ports;
import dev.isoline.ops.internal.RunningServices;
import dev.isoline.ops.internal.Services;
import dev.isoline.ops.internal.StopSignal;
import dev.isoline.ops.internal.embedded.EmbeddedStack;
import dev.isoline.optimizer.settings.OptimizerSettings;
import dev.isoline.records.Recording;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.runtime.settings.Settings;
import dev.isoline.topology.settings.StreamsSettings;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code isoline demo}. */
@Command(
    name = "demo",
    description = "Run a broker, every service and a ward of beds in one process, until Ctrl-C.")
public final class DemoCommand implements Callable<Integer> {

  private static final String WARD_PORT = "ward.port";
  private static final String GATEWAY_PORT = "gateway.port";
  private static final List<String> QTDB_RECORDS =
      List.of("sel100", "sel103", "sel16265", "sel16786", "sel17453");

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "RECORD",
      description = "Played in a loop, a bed each. Default: five of QTDB, or else simulated beds.")
  private List<Path> paths = List.of();

  @Option(names = "--port", paramLabel = "N", description = "Port of the ward page. Default: 8080.")
  private @Nullable Integer port;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Keep topics and state here, and carry on from them at the next start.")
  private @Nullable Path dataDirectory;

  @Option(names = "--simulated", description = "Simulate every bed, even with QTDB at hand.")
  private boolean simulated;

  @Mixin private ReadFlags flags = new ReadFlags();
  @Mixin private SettingOptions options = new SettingOptions();

  @Override
  public Integer call() {
    Settings given = withPorts(options.settings());
    OpenedRecords opened = OpenedRecords.of(records(), flags.toOptions(), err());
    List<Recording> recordings = opened.recordings();
    if (!paths.isEmpty() && recordings.isEmpty()) {
      return opened.exitCode();
    }
    err().println("Starting a Kafka broker, the schema registry and the services...");
    err().flush();
    try (var stop = new StopSignal();
        var stack = EmbeddedStack.forDemo(given, dataDirectory)) {
      Settings settings =
          stack
              .settings()
              .withDefaults(StreamsSettings.besideTheBroker(stack.directory().resolve("state")))
              .withDefaults(OptimizerSettings.forDemo(stack.directory().resolve("tuning")));
      try (var services = new RunningServices(Services.ALL, stack.cluster(), settings)) {
        if (services.awaitReady(stop)) {
          new Demo(stack, services, spec.commandLine().getOut()).play(opened, stop);
        }
        err().println("Stopping...");
        err().flush();
      }
    }
    return opened.exitCode();
  }

  private List<Path> records() {
    if (simulated && !paths.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "--simulated takes no records");
    }
    if (simulated || !paths.isEmpty()) {
      return paths;
    }
    return ReferenceData.find("qtdb").stream()
        .flatMap(folder -> QTDB_RECORDS.stream().map(name -> folder.resolve(name + ".hea")))
        .filter(Files::exists)
        .toList();
  }

  /** The page's port must be the one asked for. The other ports give way unless they were set. */
  private Settings withPorts(Settings given) {
    Settings settings = port == null ? given : given.with(Map.of(WARD_PORT, port.toString()));
    int wardPort = portOf(WARD_PORT, settings);
    if (wardPort != 0 && !Ports.isFree(wardPort)) {
      throw new IllegalStateException(
          "port " + wardPort + " is in use; choose another with --port");
    }
    Map<String, String> anyFree = new HashMap<>();
    for (String key : List.of(GATEWAY_PORT, HealthServer.PORT.key())) {
      int wanted = portOf(key, settings);
      if (wanted == wardPort || !Ports.isFree(wanted)) {
        anyFree.put(key, "0");
      }
    }
    return settings.withDefaults(anyFree);
  }

  private static int portOf(String key, Settings settings) {
    return SettingOptions.allSettings().stream()
        .filter(setting -> setting.key().equals(key))
        .mapToInt(setting -> settings.integer(setting, 0, 65_535))
        .findFirst()
        .orElse(0);
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
